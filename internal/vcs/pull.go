package vcs

import (
	"context"
	"strings"
)

// Puller brings in what others did. It changes no working tree and no local branch.
type Puller interface {
	// FetchUpstream downloads the branch that the system's own pull would. With no such branch the error is a *refusal.Error.
	FetchUpstream(ctx context.Context, p Pull) (Upstream, error)
}

// A Pull is what the user asks of one. The zero Pull goes by their settings.
type Pull struct {
	From RemoteBranch
	// Mode is AnyMode, ByRebase or ByMerge.
	Mode PullMode
	// Peek leaves no trace but the downloaded commits.
	Peek bool
}

// A RemoteBranch is a branch of a remote, which is a name or a URL.
type RemoteBranch struct {
	Remote, Branch string
}

// String is the name by which the user knows it. The remote "." is the repository itself.
func (b RemoteBranch) String() string { return strings.TrimPrefix(b.Remote+"/"+b.Branch, "./") }

// An Addition is a commit that is to be merged into a component's pin.
type Addition struct {
	Tip Revision `json:"tip"`
	// Name is for messages.
	Name string `json:"name"`
}

// An Upstream is the branch that a tree pulls from.
type Upstream struct {
	// Name is for messages: "origin/main", or a URL.
	Name string
	// Branch is the remote's own name for it.
	Branch string
	Tip    Revision
	// Fork, if set, is the newest commit of the tree that the branch once had. A rebase starts after it.
	Fork Revision
	Mode PullMode
	// AutoStash is nil unless the user's settings ask a pull to merge in their uncommitted changes.
	AutoStash Stasher
	// Verifier is nil unless they ask a merge or a fast-forward to take only a signed commit.
	Verifier Verifier
}

// A Verifier refuses a commit that has no signature which the user trusts.
type Verifier interface {
	VerifySignature(ctx context.Context, rev Revision) error
}

// A Stasher lets uncommitted changes take part in a rebase. It changes no working tree and no ref.
type Stasher interface {
	// Uncommitted returns a child of what is checked out, with the versioned files as they are on disk,
	// or "" if none has changed.
	Uncommitted(ctx context.Context) (Revision, error)
	// AsCheckedOut returns a regular file of rev, as it would be on disk.
	AsCheckedOut(ctx context.Context, rev Revision, path string) (content []byte, isExecutable bool, err error)
}

// A PullMode is what the user's settings ask of a pull when both sides have new commits.
type PullMode uint8

// The modes.
const (
	// AnyMode leaves the choice to the caller.
	AnyMode PullMode = iota
	ByMerge
	// ByRebase gives way to a merge only where a rebase would lose what a merge commit changed.
	ByRebase
	// ByRebaseUnlessMerges flattens no merge commit.
	ByRebaseUnlessMerges
	FastForwardOnly
	// AlwaysMerge also holds when only the other side has new commits.
	AlwaysMerge
)

// Rebases reports whether the settings ask for a rebase.
func (m PullMode) Rebases() bool { return m == ByRebase || m == ByRebaseUnlessMerges }
