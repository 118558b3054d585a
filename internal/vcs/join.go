package vcs

import "context"

// Joins makes merges and rebases. It changes no working tree and no branch. Only package integrate
// calls Join, and it decides which of the two to ask for.
type Joins interface {
	// Join returns a revision that holds the work of both sides, and says whether it rebased. A conflict
	// in any file but j.File is a *ConflictError.
	Join(ctx context.Context, j Join) (result Revision, rebased bool, err error)
	// Merges lists the merge commits in Log(tip, exclude...), newest first.
	Merges(ctx context.Context, tip Revision, exclude ...Revision) ([]Commit, error)
	// RebaseLoses reports whether a merge commit has changes of its own that a rebase would leave out.
	RebaseLoses(ctx context.Context, merge Revision) (bool, error)
	// FlatteningDiffers reports whether the rebase j, which leaves out merges, would end with other files
	// than a merge. It tries both, so j.MergeFile must have no effects. A rebase that conflicts does not differ.
	FlatteningDiffers(ctx context.Context, j Join) (bool, error)
}

// A Join is one merge or rebase.
type Join struct {
	// Tip is the user's, and Other comes in.
	Tip, Other Revision
	// Rebase asks to replay Log(Tip, Other, Base) on Other. A system may merge instead.
	Rebase bool
	Base   Revision
	// Only, in git, lists the commits to replay in place of those, oldest first.
	Only []Revision
	// Message is for a merge.
	Message string
	// NoFastForward makes a merge even where Other contains Tip.
	NoFastForward bool
	// Unsigned is for a result that is only looked at: the user is not asked for their key.
	Unsigned bool
	// Anonymous is for one whose commits the user has not asked for either: it needs no identity.
	Anonymous bool

	// File, if set, is merged by MergeFile where both sides changed it, and differently: once for a
	// merge, and for each such commit of a rebase. Sides.This is always the user's. MergeFile may call
	// any other repository, and its error is returned as it is.
	File      string
	MergeFile func(sides Sides, rebasing bool) ([]byte, error)
	// Gitlinks lets the submodules of a revision that lacks File stand for it, as a snapshot by their names. The
	// result has File if either side has brought that, and else gitlinks.
	Gitlinks bool
	// CarrySubmodules, with Gitlinks, gives one side's project.cfg what the other has changed in .gitmodules.
	CarrySubmodules func(was, now SubmoduleList, config []byte) ([]byte, error)
	// Reword, if set, mends the message of a rebased commit for which MergeFile was called. It gets File
	// as the new commit's parent has it, and as the new commit does.
	Reword func(message string, before, after []byte) string
	// JoinsFileAnew makes FlatteningDiffers pass over File.
	JoinsFileAnew bool

	// The rest is for a Replayer. Picks makes a new commit of each of Only, even where it would fit as it is, and
	// gives MergeFile every change to File.
	Picks bool
	// Settled, if set, returns what the user made of an earlier *Halt. A conflict that they have not settled is then a new one.
	Settled func(key string) (Resolution, bool)
}
