package vcs

import (
	"context"
)

// Names reads the names that the user knows revisions by.
type Names interface {
	// Lookup is Resolve as the user's own commands mean it: a local branch comes first. "HEAD" is
	// what is checked out, and "HEAD~N" its Nth first parent, in every system.
	Lookup(ctx context.Context, name string) (Revision, error)
	// CommonAncestor returns the best base for a merge of a and b, or "" if they share no history.
	CommonAncestor(ctx context.Context, a, b Revision) (Revision, error)
	// OtherBranches lists the tips of the local branches that are not checked out here. No process.
	OtherBranches(ctx context.Context) ([]Revision, error)
	// BranchHasHad reports whether the branch that is checked out, or a detached HEAD, is known to have once contained rev.
	BranchHasHad(ctx context.Context, rev Revision) (bool, error)
	// WasElsewhere reports signs that a commit which no remote has now came from one, or was pushed to one.
	WasElsewhere(ctx context.Context, rev Revision) (bool, error)
}
