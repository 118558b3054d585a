package doctor

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// These checks are for what another tool left behind, and say nothing of a workspace that has none of it.

func (e *examination) storage(ctx context.Context) []Finding {
	var findings []Finding
	for _, c := range e.survey.Components {
		if len(e.strayLinks(c)) > 0 {
			findings = append(findings, mendable(Storage, c.Path, "its .git no longer leads to its history in .repo",
				"see where it leads: ls -l "+e.Workspace.PathWord(c.Path+"/.git")))
		}
	}
	stages, err := e.Workspace.SelfContain(ctx, e.Workspace.Workspace, presentRepos(e.survey))
	if err != nil {
		return append(findings, failed(Storage, "", err))
	}
	for _, step := range slices.Concat(stages...) {
		findings = append(findings, mendable(Storage, e.Workspace.PathOf(step.Subject()),
			"its history lies outside its directory, where plain git can cut it off", "git scmproj checkout"))
	}
	return findings
}

func (e *examination) strayLinks(c *workspace.Component) []git.StrayLink {
	if e.Workspace.Door().Check(e.Workspace.Place(c.Path)) != nil {
		return nil
	}
	return git.StrayLinks(c.Dir)
}

func presentRepos(survey *workspace.Survey) []vcs.Repository {
	var repos []vcs.Repository
	for _, c := range survey.Components {
		if c.Repo != nil {
			repos = append(repos, c.Repo)
		}
	}
	return repos
}

// mendStorage looks at the workspace anew, as a killed command may have been rolled back since the checks.
func (e *examination) mendStorage(ctx context.Context) error {
	survey, err := e.Workspace.Load(ctx, e.Selection)
	if err != nil {
		// The check of the files tells of that.
		return nil
	}
	for _, c := range survey.Components {
		for _, link := range e.strayLinks(c) {
			if err := link.Mend(); err != nil {
				return err
			}
			c.Repo, _ = e.Workspace.OpenRepo(c.Dir)
		}
	}
	return e.Workspace.Contain(ctx, presentRepos(survey))
}

func (e *examination) submodules(ctx context.Context) []Finding {
	holders, err := e.Workspace.Holders(e.survey.Components...)
	if err != nil {
		return nil
	}
	var findings []Finding
	for _, holder := range holders {
		repo, isGit := git.From(holder.Repo)
		if !isGit {
			continue
		}
		subject := e.fromRoot(repo.Dir())
		switch names, err := repo.Unguarded(ctx, holder.Dir, holder.Trees); {
		case err != nil:
			findings = append(findings, failed(Submodules, subject, err))
		case len(names) > 0:
			e.unguarded = append(e.unguarded, repo)
			findings = append(findings, mendable(Submodules, subject,
				"a recursive checkout of an older commit could overwrite changes in what was the submodule "+refusal.List(names),
				"find what switches it on: git -C "+e.Workspace.PathWord(subject)+" config --show-origin --get-all "+refusal.Word(git.ActiveKey(names[0]))))
		}
	}
	return findings
}
