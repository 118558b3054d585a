package forge

import (
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/snapshot"
)

// A Forge has the pull requests of one repository. Its methods may be called in parallel. A failure that the
// server has answered with is an *api.Error.
type Forge interface {
	// Get returns ErrNoPullRequest if there is none of that number.
	Get(ctx context.Context, number int) (*PullRequest, error)
	// Find returns the newest open pull request from a branch or, with orEnded and none open, the one that was merged
	// or closed last. It still finds one whose branch is deleted. With none, the error is ErrNoPullRequest.
	Find(ctx context.Context, head Branch, orEnded bool) (*PullRequest, error)
	// Create opens one. Where the forge has such a choice, it lets those who can merge push to the head.
	Create(ctx context.Context, proposal Proposal) (*PullRequest, error)
	// Edit changes only what the edit sets.
	Edit(ctx context.Context, pr *PullRequest, edit Edit) error
	// Inspect tells how an open one stands at pr.Tip, for the user. It does not wait for the forge to make up its mind.
	Inspect(ctx context.Context, pr *PullRequest) (Standing, error)
	// Merge merges now, and only if the head is still at pr.Tip. It passes over no rule, even for a user who may, and
	// asks for no branch to be deleted. Its error wraps ErrNotYet where asking again may be enough.
	Merge(ctx context.Context, pr *PullRequest, style Style) error
}

var (
	ErrNoPullRequest = errors.New("there is no such pull request")
	ErrNotYet        = errors.New("the forge is not ready to merge it")
)

// A State says whether a pull request is over.
type State string

const (
	Open   State = "open"
	Merged State = "merged"
	Closed State = "closed"
)

// A Branch is in a repository of the same forge.
type Branch struct {
	// Repository is its path there, such as shop/engine. It is empty for a fork that was deleted.
	Repository string `json:"repository"`
	// Name is empty for a head that was pushed to no branch.
	Name string `json:"branch"`
}

// Owner is the first part of the repository's path.
func (b Branch) Owner() string {
	owner, _, _ := strings.Cut(b.Repository, "/")
	return owner
}

// IsIn reports whether it is a branch of that repository. Forges ignore the case of such names.
func (b Branch) IsIn(repository string) bool { return strings.EqualFold(b.Repository, repository) }

// A PullRequest is what GitLab calls a merge request.
type PullRequest struct {
	Number int
	URL    string
	State  State
	// Title lacks the prefix by which some forges mark a draft.
	Title, Body string
	IsDraft     bool
	Head        Branch
	// Tip is the head's commit. Once it is merged, that is the one that was merged.
	Tip snapshot.Revision
	// Base is the branch that it is for.
	Base string
	// Landed is the newest commit that merging it put on Base, in any style.
	Landed snapshot.Revision
}

// A Proposal is a pull request to open.
type Proposal struct {
	Head              Branch
	Base, Title, Body string
	IsDraft           bool
}

// An Edit leaves alone what is nil.
type Edit struct {
	Title, Body *string
	// Ready ends a draft.
	Ready bool
}

// A Style is a way to merge.
type Style string

const (
	// MergeCommit keeps the ids of the commits. A forge that only fast-forwards counts.
	MergeCommit Style = "merge"
	Squash      Style = "squash"
	Rebase      Style = "rebase"
)

// Styles lists them all, in the order of a Standing's.
func Styles() []Style { return []Style{MergeCommit, Squash, Rebase} }
