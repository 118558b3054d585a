package mirror

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// Options say what to mirror, and where. Dir is absolute.
type Options struct {
	git.DepositOptions
	// Revisions are names in the root; none means HEAD.
	Revisions []string
	Selection workspace.Selection
}

// A Result says what the mirror holds now or, after a dry run, would hold.
type Result struct {
	DryRun       bool         `json:"dryRun"`
	Dir          string       `json:"dir"`
	Revisions    []Revision   `json:"revisions"`
	Repositories []Repository `json:"repositories"`
	// Unselected are the paths of the optional components, and of those in other subsets.
	Unselected []string `json:"unselected"`
}

// A Revision is one of the root's.
type Revision struct {
	Name   string       `json:"name"`
	Commit vcs.Revision `json:"commit"`
	// IsLocal is set if no remote is known to have it.
	IsLocal bool `json:"local"`
}

// A Repository is one in the mirror.
type Repository struct {
	// Path is in the project, and Place in the mirror.
	Path    string         `json:"path"`
	URL     string         `json:"url"`
	Place   string         `json:"place"`
	Outcome Outcome        `json:"outcome"`
	Commits []vcs.Revision `json:"commits"`
	// Unreached says why its branches and tags are only those that the workspace knows.
	Unreached string `json:"unreached,omitempty"`
}

// An Outcome is what was done to a Repository.
type Outcome string

// The kinds of Outcome.
const (
	Created   Outcome = "created"
	Refreshed Outcome = "refreshed"
	Repaired  Outcome = "repaired"
	Unchanged Outcome = "unchanged"
)

// Run reads every revision before it writes. A repository that then fails does not keep it from the others.
func Run(ctx context.Context, survey *workspace.Survey, options Options) (*Result, error) {
	w := survey.Workspace
	if _, isGit := git.From(w.Repo); !isGit {
		return nil, refusal.New("a mirror holds git repositories, and the root is none", "to work with no network here: git scmproj fetch")
	}
	if err := vault.CheckRoom(options.Dir); err != nil {
		return nil, err
	}
	system := git.SystemAmong(w.Systems)
	system.ReadVaultToo(ctx, options.Dir)
	result := &Result{DryRun: options.DryRun, Dir: options.Dir, Repositories: []Repository{}}
	var err error
	if result.Revisions, err = lookUp(ctx, survey, options.Revisions); err != nil {
		return nil, err
	}
	var found needs
	for _, revision := range result.Revisions {
		contents, err := survey.ContentsToKeep(ctx, options.Selection, revision.Commit)
		if err != nil {
			return nil, err
		}
		defer contents.Close()
		if err := found.addContents(ctx, contents); err != nil {
			return nil, err
		}
		found.all[0].Floating = addOnce(found.all[0].Floating, branchOf(survey, revision.Name))
	}
	result.Unselected = append([]string{}, found.unselected...)
	if !options.DryRun {
		unlock, err := vault.Lock(ctx, options.Dir, func() { w.Warn("waiting for another command that writes " + options.Dir) })
		if err != nil {
			return nil, err
		}
		defer func() { _ = unlock() }()
	}
	reasons := append(result.deposit(ctx, w, options.DepositOptions, found.all), found.bazaarReasons()...)
	if options.Repair {
		found.warnOfOthers(w, options.Dir)
	}
	if err = context.Cause(ctx); err == nil && len(reasons) > 0 {
		err = &refusal.Error{Summary: "the mirror is not complete", Reasons: reasons}
	}
	return result, err
}

func lookUp(ctx context.Context, survey *workspace.Survey, names []string) (revisions []Revision, _ error) {
	w := survey.Workspace
	// A root with no remote is mirrored under its own path, with its own branches.
	hasRemote := survey.Root.Origin != w.Repo.Dir()
	if len(names) == 0 {
		names = []string{"HEAD"}
	}
	for _, name := range names {
		commit, err := topics.LookUpInRoot(ctx, w, name)
		if err != nil {
			return nil, err
		}
		own, _ := w.Repo.Unpublished(ctx, commit)
		revisions = append(revisions, Revision{Name: name, Commit: commit, IsLocal: own > 0 && hasRemote})
	}
	return revisions, nil
}

// branchOf returns the branch that a revision's name may stand for.
func branchOf(survey *workspace.Survey, name string) string {
	if name == "HEAD" {
		return survey.Root.Position.Branch
	}
	return strings.TrimPrefix(name, "origin/")
}
