package vcs

import (
	"context"
)

// Lender shares history between the trees of one machine. No network, and nothing counts as published by it.
type Lender interface {
	// Lend makes another tree of the repository in dir, at a revision that is here. name says what it is for.
	Lend(ctx context.Context, dir, name string, goal Goal) (Repository, error)
	// Borrow copies a commit from another repository of the same kind.
	Borrow(ctx context.Context, from Repository, id Revision) error
}
