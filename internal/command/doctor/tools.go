package doctor

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// tools checks the default system's program, and that of any other which the workspace uses.
func (e *examination) tools(ctx context.Context) []Finding {
	var findings []Finding
	for i, system := range e.Systems {
		if i > 0 && !e.uses(system) {
			continue
		}
		if version, err := system.Check(ctx); err != nil {
			findings = append(findings, failed(Tools, string(system.Kind()), err))
		} else {
			findings = append(findings, Finding{Check: Tools, Verdict: OK, Subject: string(system.Kind()), Text: version})
		}
	}
	return append(findings, e.largeFiles(ctx)...)
}

func (e *examination) uses(system vcs.System) bool {
	if e.survey == nil {
		return false
	}
	if root := e.Workspace.Repo; root != nil && root.Kind() == system.Kind() {
		return true
	}
	return slices.ContainsFunc(e.survey.Components, func(c *workspace.Component) bool { return !c.Skipped && e.systemOf(c) == system })
}

func (e *examination) systemOf(c *workspace.Component) vcs.System {
	if c.Repo != nil {
		return e.Systems.For(c.Repo.Kind(), "")
	}
	return e.Systems.For(c.Config.VCS, c.Source.URL)
}

// largeFiles finds the trees that hold pointers where their large files should be.
func (e *examination) largeFiles(ctx context.Context) []Finding {
	if e.survey == nil {
		return nil
	}
	return append(e.largeFilesIn(ctx, ".", e.Workspace.Repo), e.eachPresent(func(c *workspace.Component) []Finding { return e.largeFilesIn(ctx, c.Path, c.Repo) })...)
}

func (e *examination) largeFilesIn(ctx context.Context, path string, tree vcs.Repository) []Finding {
	repo, isGit := git.From(tree)
	if !isGit {
		return nil
	}
	if pointers, _ := repo.Pointers(ctx); len(pointers) > 0 {
		problem, next := vcs.SayPointers(e.Workspace.FromCwd(path), pointers)
		return []Finding{{Check: Tools, Verdict: Warning, Subject: path, Text: problem, Next: next}}
	}
	switch lacks, err := repo.LacksLFS(ctx); {
	case err != nil:
		return []Finding{failed(Tools, path, err)}
	case lacks:
		return []Finding{{
			Check: Tools, Verdict: Warning, Subject: path, Text: "it keeps files in git-lfs, which is not set up",
			Next: "install git-lfs, then: git lfs install && git -C " + e.Workspace.PathWord(path) + " lfs pull",
		}}
	}
	return nil
}
