package vcs

import (
	"context"

	"github.com/scmproj/git-scmproj/meta"
)

// Remote downloads. It changes no working tree and no local branch.
type Remote interface {
	// Fetch gets spec (as for Clone) from from.URL, which need not be the origin, and returns its id.
	// It tries the branch, then the id itself, then all branches and tags, deepening a shallow clone
	// as needed. What it fetched counts as published. If the remote lacks spec, the error is
	// ErrUnknownRevision; any other failure of the transfer is a *NetworkError.
	Fetch(ctx context.Context, from Source, spec string) (Revision, error)
	// Prefetch downloads what a move to rev, which is here, would download as it went.
	Prefetch(ctx context.Context, from Source, rev Revision) error
	// ConfirmTags holds tags that came from the cache to those of the remote, once. If it fails, they stay in doubt.
	ConfirmTags(ctx context.Context, from Source)
	// FetchContents is Prefetch for all of rev, and not only for what differs from the tree. It reports whether it got any file.
	FetchContents(ctx context.Context, from Source, rev Revision) (gotAny bool, err error)
	// NeedsPrefetch reports whether Prefetch may have anything to do. No network.
	NeedsPrefetch(ctx context.Context, from Source, rev Revision) bool
}

// A Source says where a repository comes from, and how much of it is wanted.
type Source struct {
	// URL is never relative.
	URL string
	// Branch is the branch, tag or other ref that is followed; "" is the remote's default.
	Branch string
	// BranchOptional falls back on the remote's default when it has no such Branch.
	BranchOptional bool
	Depth          int
	Filter         string
	// Sparse, unless empty, lists the only directories that are written out.
	Sparse     []string
	Submodules meta.Submodules
	// Format is a Bazaar repository format.
	Format string
}

// MeansDefault reports whether a branch or revision stands for whichever branch the remote's HEAD names.
func MeansDefault(name string) bool { return name == "HEAD" || name == "@" }
