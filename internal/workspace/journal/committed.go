package journal

import (
	"context"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Reversal is a commit whose revert would take a change back.
type Reversal struct {
	Commit  vcs.Revision
	IsMerge bool
}

// A PushedError reports a commit that undo would take back, and that a remote has.
type PushedError struct {
	Commit vcs.Revision
	// Reversal is zero where the commit was rebased or merged by a move, which no one revert takes
	// back. That move went From one revision To another.
	Reversal Reversal
	From, To vcs.Revision
}

func (e *PushedError) Error() string { return "its commit " + e.Commit.Short() + " has been pushed" }

// A CommittedError reports a change that undo would take back, and that a commit of the user's own holds.
type CommittedError struct {
	// Repo is the repository's path from the outermost root.
	Repo string
	// Commit holds the change.
	Commit   vcs.Revision
	IsPushed bool
	// Parent is set if a reset to it takes back nothing but unpublished commits of this branch.
	// Otherwise the way round is the Reversal.
	Parent   vcs.Revision
	Reversal Reversal
}

func (e *CommittedError) Error() string {
	if e.IsPushed {
		return "the later commit " + e.Commit.Short() + " holds this change, and has been pushed"
	}
	return "the later commit " + e.Commit.Short() + " holds this change"
}

// firstPushed returns the first of own, which tip holds, that a remote has, or "".
func firstPushed(ctx context.Context, repo vcs.Repository, tip vcs.Revision, own []vcs.Revision) (vcs.Revision, error) {
	if len(own) == 0 {
		return "", nil
	}
	outgoing, err := repo.Outgoing(ctx, tip)
	if err != nil {
		return "", err
	}
	for _, commit := range own {
		if !vcs.Lists(outgoing, commit) {
			return commit, nil
		}
	}
	return "", nil
}

// committedSince describes the oldest commit in head, and not in since, that holdsChange. head itself does.
func committedSince(ctx context.Context, repo vcs.Repository, head, since vcs.Revision, holdsChange func(vcs.Revision) bool) (*CommittedError, error) {
	made, err := repo.Log(ctx, head, since)
	if err != nil {
		return nil, err
	}
	outgoing, err := repo.Outgoing(ctx, head)
	if err != nil {
		return nil, err
	}
	merges, err := repo.Merges(ctx, head, since)
	if err != nil {
		return nil, err
	}
	holder, depth := head, 1
	for i, commit := range made {
		if holdsChange(commit.Revision) {
			holder, depth = commit.Revision, i+1
		}
	}
	committed := &CommittedError{Commit: holder, IsPushed: !vcs.Lists(outgoing, holder), Reversal: Reversal{Commit: holder, IsMerge: vcs.Lists(merges, holder)}}
	if !committed.IsPushed && len(merges) == 0 {
		// A repository's first commit has no parent.
		committed.Parent, _ = vcs.NamesOf(repo).Lookup(ctx, "HEAD~"+strconv.Itoa(depth))
	}
	return committed, nil
}
