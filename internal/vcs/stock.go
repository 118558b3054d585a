package vcs

import "context"

// A Stocker is a repository that can have a revision and still need the network to check it out.
type Stocker interface {
	// Stock downloads what a move to rev, which is here, would download as it went.
	Stock(ctx context.Context, from Source, rev Revision) error
}
