package vcs

import "context"

// A Prefetcher is a repository that can have a revision and still need the network to check it out.
type Prefetcher interface {
	// Prefetch downloads what a move to rev, which is here, would download as it went.
	Prefetch(ctx context.Context, from Source, rev Revision) error
}
