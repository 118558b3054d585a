package git

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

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

// OwnBranch returns the tip of a local branch, or "". No process.
func (r *Repository) OwnBranch(ctx context.Context, name string) (vcs.Revision, error) {
	return r.ref(ctx, branchRefs+name)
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

// BranchesHad returns the names of the local branches, and of those that this tree is known to have been on
// before they were deleted. No process.
func (r *Repository) BranchesHad(ctx context.Context) (map[string]bool, error) {
	local, err := r.userBranches(ctx)
	names := map[string]bool{}
	for name := range local {
		names[name] = true
	}
	for _, name := range r.branchesLeft(ctx) {
		names[name] = true
	}
	return names, err
}

func isBranchName(name string) bool {
	return gitref.ValidName(name) && name != "HEAD" && name[0] != '-'
}

// fullBranchName takes a name that is not a ref's full one for a branch's.
func fullBranchName(name string) string {
	if strings.HasPrefix(name, "refs/") {
		return name
	}
	return branchRefs + strings.TrimPrefix(name, "heads/")
}

// moveBranch is moveRef for a local branch.
func (r *Repository) moveBranch(ctx context.Context, name string, from, to vcs.Revision, why string) error {
	return r.moveRef(ctx, branchRefs+name, from, to, why)
}

// pointHead puts HEAD on a branch or, with none, detaches it at the revision.
func (r *Repository) pointHead(ctx context.Context, to vcs.Position, why string) error {
	args := []string{"symbolic-ref", "-m", why, "HEAD", branchRefs + to.Branch}
	if to.Branch == "" {
		args = []string{"update-ref", "-m", why, "--no-deref", "HEAD", string(to.Revision)}
	}
	_, err := r.unhooked().run(ctx, args...)
	return err
}
