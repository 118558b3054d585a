package vcs

import (
	"context"
	"errors"
	"strings"
	"time"
)

// Complete is all that a system's repositories do. The engine needs only the Repository. A command
// that needs more takes that one role, with a function below; for what only git has, it calls git.From.
type Complete interface {
	Repository
	Names
	Puller
	Committer
	Publisher
	Reviewer
	Lender
}

// complete cannot fail for a repository that a System made: System.Open holds its type to Complete.
func complete(repo Repository) Complete { return repo.(Complete) }

func NamesOf(repo Repository) Names         { return complete(repo) }
func PullerOf(repo Repository) Puller       { return complete(repo) }
func CommitterOf(repo Repository) Committer { return complete(repo) }
func PublisherOf(repo Repository) Publisher { return complete(repo) }
func ReviewerOf(repo Repository) Reviewer   { return complete(repo) }

func LenderOf(repo Repository) Lender { return complete(repo) }

// Lender shares history between the trees of one machine. No network, and nothing counts as published by it.
type Lender interface {
	// Lend makes another tree of the repository in dir, at a revision that is here. name says what it is for.
	Lend(ctx context.Context, dir, name string, goal Goal) (Repository, error)
	// Borrow copies a commit from another repository of the same kind.
	Borrow(ctx context.Context, from Repository, id Revision) error
}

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

// Committer records the user's changes.
type Committer interface {
	Recorder
	// Stage makes the next commit hold these files as they are on disk, or their removal, and marks
	// any conflict in them as settled.
	Stage(ctx context.Context, paths ...string) error
	// Commit commits as the system's own command would, with the user's name, hooks and signature,
	// and concludes a merge that is under way. It returns what the hooks printed.
	Commit(ctx context.Context, c NewCommit) (said string, err error)
	// CheckIdentity refuses if the system does not know whose name to put on a commit.
	CheckIdentity(ctx context.Context) error
}

// A NewCommit holds what Changes calls Staged. Where there is no staging, every change to a
// versioned file counts as that.
type NewCommit struct {
	Message string
	// All adds the Unstaged changes.
	All bool
	// Only, unless empty, limits the commit to these versioned files, as they are on disk.
	Only []string
	// SignOff adds the user's Signed-off-by. Amend replaces the last commit, and is only for git.
	SignOff, Amend bool
}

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

// Reviewer shows files and history.
type Reviewer interface {
	// Diff returns a patch in git's format, with three lines of context and no renames, that git apply
	// takes whatever the user's settings are.
	Diff(ctx context.Context, d Difference) ([]byte, error)
	// Entries is Log with more about each commit.
	Entries(ctx context.Context, tip Revision, exclude ...Revision) ([]LogEntry, error)
	// Irreplaceable is Work for a tree that is to be deleted. It may ask and download, to see that the remotes
	// still have what was pushed from here.
	Irreplaceable(ctx context.Context) (Work, error)
	// Ignored lists the ignored files. A directory of nothing else may be one entry.
	Ignored(ctx context.Context) ([]string, error)
	// Grep searches the versioned text files, as they are on disk. Matches are in path order.
	Grep(ctx context.Context, s Search) ([]Match, error)
}

// A Difference is between two revisions that are here. An empty one stands for no files at all.
type Difference struct {
	From, To Revision
	// ToDisk compares with the versioned files on disk, in place of To.
	ToDisk bool
	// Prefix goes before every path. It is empty, or ends in a slash.
	Prefix string
	// Binary includes the content of binary files. Otherwise "Binary files a/X and b/X differ" will do.
	Binary bool
	// WithoutSubmodules leaves out the gitlinks, for a caller that shows their files.
	WithoutSubmodules bool
}

// A LogEntry is a commit with its author.
type LogEntry struct {
	Commit
	Author string    `json:"author"`
	Date   time.Time `json:"date"`
}

// A Search is for lines that match any of Patterns, as git grep reads them.
type Search struct {
	Patterns []string
	// Syntax is "basic-regexp", "extended-regexp", "perl-regexp", "fixed-strings", or "" for the user's usual.
	Syntax                   string
	IgnoreCase, Word, Invert bool
	// Paths, unless empty, limits the search to these files, directories and globs, whose * matches slashes too.
	Paths []string
}

// A Match is one line, without its end.
type Match struct {
	Path string `json:"path"`
	Line int    `json:"line"`
	Text string `json:"text"`
}
