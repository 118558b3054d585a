package git

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Lookup finds the commit that name stands for in the user's own git commands.
func (r *Repository) Lookup(ctx context.Context, name string) (vcs.Revision, error) {
	if name == "HEAD" {
		at, err := r.Position(ctx)
		if at.Revision == "" && err == nil {
			err = unknown(name)
		}
		return at.Revision, err
	}
	if name == "" || strings.HasPrefix(name, "-") || strings.HasPrefix(name, "^") {
		return "", unknown(name)
	}
	// A suffix would become part of the text that ":/text" looks for, so the id is peeled afterwards.
	out, err := r.run(ctx, "rev-parse", "-q", "--verify", name)
	if proc.ExitCode(err) > 0 {
		return "", unknown(name)
	}
	if err != nil {
		return "", err
	}
	return r.peel(ctx, vcs.Revision(out))
}

// CommonAncestor returns the best base for a merge of a and b, or "".
func (r *Repository) CommonAncestor(ctx context.Context, a, b vcs.Revision) (vcs.Revision, error) {
	return r.ForkPoint(ctx, a, b)
}

// OtherBranches implements vcs.Names.
func (r *Repository) OtherBranches(ctx context.Context) ([]vcs.Revision, error) {
	at, err := r.Position(ctx)
	if err != nil {
		return nil, err
	}
	local, err := r.userBranches(ctx)
	delete(local, at.Branch)
	return slices.Collect(maps.Values(local)), err
}

// Branches are tips by name.
type Branches struct {
	// Local holds the user's, and Remote the origin's as last fetched.
	Local, Remote map[string]vcs.Revision
	// Followed is the name of the one that the tree follows, or "".
	Followed string
}

// Branches lists the user's branches and the origin's, in a tree that follows from. No process.
func (r *Repository) Branches(ctx context.Context, from vcs.Source) (branches Branches, err error) {
	origin, err := r.origin(ctx)
	if err != nil {
		return branches, err
	}
	if branches.Local, err = r.userBranches(ctx); err != nil {
		return branches, err
	}
	if branches.Remote, err = r.ListRefs(ctx, origin.branches()); err != nil {
		return branches, err
	}
	branches.Followed, _, err = r.followedBranch(ctx, from)
	return branches, err
}

// BranchesOf is Branches for a repository of any system. It fails with errors.ErrUnsupported unless that is git.
func BranchesOf(ctx context.Context, repo vcs.Repository, from vcs.Source) (Branches, error) {
	if repo, isGit := From(repo); isGit {
		return repo.Branches(ctx, from)
	}
	return Branches{}, errors.ErrUnsupported
}

// PreviousBranch returns the last other branch that was checked out, or "". Unlike @{-1}, it passes over a
// detached HEAD and a checkout that stayed on its branch.
func (r *Repository) PreviousBranch(ctx context.Context) string {
	updates, _ := r.Reflog(ctx, "HEAD")
	local, _ := r.userBranches(ctx)
	at, _ := r.Position(ctx)
	for _, update := range slices.Backward(updates) {
		move, isSwitch := strings.CutPrefix(update.Message, movingFrom)
		if from, _, _ := strings.Cut(move, " "); isSwitch && from != at.Branch && local[from] != "" {
			return from
		}
	}
	return ""
}
