package remote

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/forks"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A Report says what became of the remote in each repository.
type Report struct {
	DryRun       bool     `json:"dryRun"`
	Name         string   `json:"name"`
	Repositories []Change `json:"repositories"`
}

// A Change is about one repository.
type Change struct {
	Path string `json:"path"`
	URL  string `json:"url"`
	// Kept says why the repository stays as it is, and is empty if it changes.
	Kept string `json:"kept,omitempty"`
}

// Add gives each repository the fork as a remote, unless it has one of that name.
func Add(ctx context.Context, w *engine.Writer, fork forks.Fork, dryRun bool) (*Report, error) {
	root, trees, err := open(ctx, w.Workspace, fork.Name)
	if err != nil {
		return nil, err
	}
	if repourl.IsPath(fork.URL) && !strings.HasPrefix(fork.URL, "~") {
		fork.URL = files.Absolute(w.Cwd, fork.URL)
	}
	if was := forks.Named(ctx, w.Workspace, fork.Name); was.URL != "" && was != fork {
		return nil, refusal.New("there is a remote "+fork.Name+" already, at "+repourl.Mask(was.URL), "remove that first: git scmproj remote remove "+refusal.Word(fork.Name))
	}
	origin, _ := root.Origin(ctx)
	report := &Report{DryRun: dryRun, Name: fork.Name}
	var steps []journal.Step
	for _, tree := range trees {
		change := Change{Path: tree.Path, URL: fork.For(cmp.Or(tree.ID.Name(), repourl.BaseName(cmp.Or(origin, w.Dir))))}
		repo, isGit := git.From(tree.Repo)
		if !isGit {
			report.Repositories = append(report.Repositories, Change{Path: tree.Path, Kept: "a Bazaar tree has no named remotes"})
			continue
		}
		was, err := repo.Section(ctx, "remote", fork.Name)
		if err != nil {
			return nil, err
		}
		now := git.RemoteSection(fork.Name, change.URL)
		if len(was.Keys) > 0 {
			now, change.URL, change.Kept = was, was.Get("url"), "it has a remote of that name already"
		}
		if tree.ID == "" && was.Get(forks.TemplateKey) == "" {
			now.Keys = append(slices.Clone(now.Keys), git.SectionKey{Key: forks.TemplateKey, Value: fork.URL})
		}
		change.URL = repourl.Mask(change.URL)
		steps, report.Repositories = append(steps, gitstep.ReplaceSection(tree.Path, was, now)...), append(report.Repositories, change)
	}
	return report, w.Change(ctx, gitstep.InTurns(steps)...)
}

// Remove takes a remote from each repository that has it, as git remote remove does.
func Remove(ctx context.Context, w *engine.Writer, name string, dryRun bool) (*Report, error) {
	_, trees, err := open(ctx, w.Workspace, name)
	if err != nil {
		return nil, err
	}
	report := &Report{DryRun: dryRun, Name: name}
	var steps []journal.Step
	for _, tree := range trees {
		repo, isGit := git.From(tree.Repo)
		if !isGit {
			continue
		}
		was, err := repo.Section(ctx, "remote", name)
		if err != nil {
			return nil, err
		}
		change := Change{Path: tree.Path, URL: repourl.Mask(was.Get("url"))}
		switch {
		case len(was.Keys) == 0:
			continue
		case repo.OriginName(ctx) == name:
			change.Kept = "it is its origin"
		default:
			removal, err := planRemoval(ctx, tree.Path, repo, was)
			if err != nil {
				return nil, err
			}
			steps = append(steps, removal...)
		}
		report.Repositories = append(report.Repositories, change)
	}
	if len(report.Repositories) == 0 {
		return nil, refusal.New("no repository has a remote "+name, "see which there are: git scmproj remote")
	}
	return report, w.Change(ctx, gitstep.InTurns(steps)...)
}

func planRemoval(ctx context.Context, place string, repo *git.Repository, remote git.Section) ([]journal.Step, error) {
	steps := gitstep.ReplaceSection(place, remote, git.Section{})
	deletions, err := repo.RemoteBranches(ctx, remote.Subsection)
	if err != nil {
		return nil, err
	}
	for _, deletion := range deletions {
		steps = append(steps, &gitstep.Ref{Path: place, Edit: deletion})
	}
	branches, err := repo.Branches(ctx, vcs.Source{})
	for _, branch := range slices.Sorted(maps.Keys(branches.Local)) {
		was, err := repo.Section(ctx, "branch", branch)
		if err != nil {
			return nil, err
		}
		now := was
		now.Keys = slices.DeleteFunc(slices.Clone(was.Keys), func(k git.SectionKey) bool {
			return k.Key == "pushremote" && k.Value == remote.Subsection || (k.Key == "remote" || k.Key == "merge") && was.Get("remote") == remote.Subsection
		})
		steps = append(steps, gitstep.ReplaceSection(place, was, now)...)
	}
	return steps, err
}

func open(ctx context.Context, w *workspace.Workspace, name string) (*git.Repository, []workspace.Tree, error) {
	root, err := topics.GitRoot(w, "remote")
	if err != nil {
		return nil, nil, err
	}
	if origin, _ := root.Origin(ctx); name == root.OriginName(ctx) && (origin != "" || name == "origin") {
		return nil, nil, refusal.New(name+" is the remote that project.cfg gives each component", "to point one elsewhere: git scmproj override COMPONENT url=URL")
	}
	trees, err := w.Trees(ctx)
	return root, trees, err
}
