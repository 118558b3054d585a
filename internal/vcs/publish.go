package vcs

import (
	"context"
	"errors"
)

// Publisher sends commits, and asks remotes what they have.
type Publisher interface {
	// Ask asks a remote what its branches, its tags and the ref that is followed reach now. What it had once, or would hand out by
	// id, does not count. It fetches what it needs to tell.
	Ask(ctx context.Context, q Question) (Answer, error)
	// Destination says which local branch would carry rev, the current one before any other, and where
	// that is pushed. The error is ErrNoBranch if none holds rev, and a *refusal.Error if there is
	// nowhere to push. No network.
	Destination(ctx context.Context, rev Revision) (Destination, error)
	// Push pushes to.Tip, which then counts as published. Its branch gets an upstream if it has none. With
	// lease it may replace commits there that this repository has seen. A push that the server or a
	// hook turns down is a *RejectedError.
	Push(ctx context.Context, to Destination, lease bool) (Pushed, error)
}

// A Question is about revisions that need not be here.
type Question struct {
	Of        Source
	Revisions []Revision
	// Name, if set, is a revision's name by which the project asks. The ref of that name counts, like the followed one.
	Name string
	// FollowedOnly counts no branch but the one that is followed. Tags still count.
	FollowedOnly bool
}

// An Answer is a remote's.
type Answer struct {
	Reached map[Revision]bool
	// Tip is that of the followed branch, or "" if there is none. It has been downloaded, unless there
	// were revisions to ask about and all are reached.
	Tip Revision
}

// A Destination is a local branch and the place that it is pushed to.
type Destination struct {
	// Branch is empty where a tree has only one.
	Branch string
	Tip    Revision
	// Remote is a remote's name or a URL, and URL always the latter.
	Remote, URL string
	// Target is the remote's name for Branch.
	Target string
	// Name is for messages: "origin/main", or a URL.
	Name string
	// DryRun makes Push only ask the remote whether the branch would fit. It runs no hook, and notes nothing.
	DryRun bool
	// Replaces, if set, lets the push replace the remote's branch, provided that it is at this commit.
	Replaces Revision
	// WithoutTags keeps git's push.followTags from sending tags along.
	WithoutTags bool
}

// Pushed is how a push went.
type Pushed struct {
	// UpToDate is set when there was nothing to send.
	UpToDate bool
	// Said is what the server had to say, such as where to ask for a review.
	Said string
	// IsAsAsked is set if the answer names the branch or tag that was pushed to. A server may write another ref.
	IsAsAsked bool
}

// A RejectedError reports a push that reached its server, or a hook, and was turned down.
type RejectedError struct {
	URL string
	// Behind is set when the remote's branch has commits that the pushed one lacks.
	Behind bool
	// ByHand, with Behind, is the command that merges those commits in the working tree.
	ByHand string
	// Said is the reason, in the words of the server or the hook.
	Said string
}

func (e *RejectedError) Error() string { return e.URL + " did not accept the push: " + e.Said }

// ErrNoBranch reports a commit that no local branch holds.
var ErrNoBranch = errors.New("it is on no local branch")
