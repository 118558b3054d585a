package vcs

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/meta"
)

// A Repository is a working tree with its history, with what is needed to read a workspace and to
// change it. Calls that only read may run in parallel.
type Repository interface {
	Kind() meta.VCS
	// Dir is the root of the working tree.
	Dir() string
	// ControlDir is this tree's own git directory, or its .bzr.
	ControlDir() string

	Tree
	Settings
	History
	Remote
	Mover
	Joins
}

// A Position is what a tree has checked out.
type Position struct {
	// Revision is empty before the first commit.
	Revision Revision `json:"revision"`
	// Branch is empty on a detached HEAD, and in a system whose trees have only one branch.
	Branch string `json:"branch,omitempty"`
}

// Tree reads the state of the working tree.
type Tree interface {
	// Position says what is checked out. No process.
	Position(ctx context.Context) (Position, error)
	// Underway names the operation that the user has not finished ("merge", "rebase", "am",
	// "cherry-pick", "revert", "bisect"), or returns "". No process.
	Underway(ctx context.Context) string
	// Locks lists, by absolute path, the lock files that would stop a move. No process.
	Locks() []string
	// Changes lists what is staged, changed or untracked, in path order; an untracked directory is
	// one entry that ends in a slash. Ignored files, and what Exclude hides, are left out.
	Changes(ctx context.Context) ([]Change, error)
	// Work counts what may exist only in this repository or its submodules. If all that it finds could
	// have been fetched without us, as tags and notes can, it asks the remotes. It writes nothing.
	Work(ctx context.Context) (Work, error)
	// Tracks reports whether path is a versioned file or link.
	Tracks(ctx context.Context, path string) (bool, error)
	// Versioned returns the files, links and submodules at and below path, in any spelling that some
	// file system takes for it.
	Versioned(ctx context.Context, path string) (map[string]Entry, error)
	// Pointers lists the files, in submodules too, that hold a git-lfs pointer though the settings ask for their content.
	// No process unless there are any.
	Pointers(ctx context.Context) ([]Pointer, error)
	// Conflict returns the three versions of a file that a merge left unsettled, or nil. No process
	// unless there is a conflict.
	Conflict(ctx context.Context, path string) (*Sides, error)
}

// A Change is one file that differs from what is checked out. A rename is two of them.
type Change struct {
	Path                                    string
	Staged, Unstaged, Untracked, Conflicted bool
}

// A Pointer is a file that git-lfs has not filled in. Both paths start at the tree, and Submodule may be empty.
type Pointer struct {
	Path, Submodule string
}

// Sides are the versions of a file in a merge. One that does not exist is nil.
type Sides struct {
	Base, This, Other []byte
}

// Settings reads and writes what a repository keeps outside its history.
type Settings interface {
	// Origin returns the URL that the repository was cloned from, as stored, or "". No process.
	Origin(ctx context.Context) (string, error)
	// Bases lists the URLs at which relative ones may start while the tree is on a branch, the likeliest first. No process.
	Bases(ctx context.Context, branch string) ([]string, error)
	// SetOrigin adds or repoints the origin; "" removes it.
	SetOrigin(ctx context.Context, url string) error
	// CheckSetOrigin refuses if a lock is in the way of SetOrigin. No process.
	CheckSetOrigin() error
	// UseRemotes sets up what a project gives a component beside its origin, in place of what it was given. What the user has set stays.
	UseRemotes(ctx context.Context, was, now Remotes) error
	// RemoteURLs lists every URL that the repository downloads from, under any name. No process.
	RemoteURLs(ctx context.Context) ([]string, error)
	// Exclude replaces a list of paths that never count as changes; a directory ends in a slash. The
	// paths start at dir, which is "." or the root of a project further down, and each dir has its own
	// list. Search tools still see the directories. It writes nothing when the list is the same. No process.
	Exclude(ctx context.Context, dir string, paths []string) error
	// Guard keeps plain git from destroying the trees of the project at dir; with none it lifts that. It
	// locks a linked worktree against "git worktree remove", and switches off the submodules that older
	// commits have where the trees are. No process, and no write, when all is in place.
	Guard(ctx context.Context, dir string, trees []HeldTree) error
	// UseMergeDriver makes merges of the meta files run command, a line for the shell to which the
	// driver's arguments are added; "" undoes that. No process, and no write, when all is in place.
	UseMergeDriver(ctx context.Context, command string) error
	// Relocated mends what pointed at the repository's old directory, after that was renamed.
	Relocated(ctx context.Context, oldDir string) error
}

// Remotes are the URLs of a component's push-url and upstream-url, or "". Push may be meta.NoPushes.
type Remotes struct {
	Push     string `json:"push,omitempty"`
	Upstream string `json:"upstream,omitempty"`
}

// BaseOf returns the first of the Bases of a tree as it is now, or "".
func BaseOf(ctx context.Context, repo Repository) (string, error) {
	at, err := repo.Position(ctx)
	if err != nil {
		return "", err
	}
	bases, err := repo.Bases(ctx, at.Branch)
	return cmp.Or(bases...), err
}

// History reads commits. It uses no network, except that a partial clone may fetch a file.
type History interface {
	// Resolve turns an id, tag or other revision name into the id of a commit that is here, or
	// returns ErrUnknownRevision. A branch's name, and HEAD, mean the remote's where there is one.
	// No process for a full id or a plain tag that names what is checked out.
	Resolve(ctx context.Context, spec string) (Revision, error)
	// Tip returns where the remote's branch (or tag) was when last fetched, or ErrUnknownRevision.
	Tip(ctx context.Context, from Source) (Revision, error)
	// Contains reports whether ancestor is rev or one of its ancestors. A revision that is not
	// here is contained in nothing.
	Contains(ctx context.Context, rev, ancestor Revision) (bool, error)
	// Related reports whether two revisions share history, or may do so beyond a shallow clone's end.
	Related(ctx context.Context, a, b Revision) (bool, error)
	// MayLieBehind reports whether a commit that rev does not seem to contain may lie beyond its shallow end.
	MayLieBehind(ctx context.Context, rev, commit Revision) (bool, error)
	// Log lists the commits in tip and in none of exclude, newest first. Revisions in exclude that
	// are empty or not here are passed over.
	Log(ctx context.Context, tip Revision, exclude ...Revision) ([]Commit, error)
	// Unpublished counts the commits in rev that no remote branch, and no id or tag that we
	// fetched, reaches. No process when rev is itself one of those.
	Unpublished(ctx context.Context, rev Revision) (int, error)
	// Outgoing lists the commits that Unpublished counts, newest first.
	Outgoing(ctx context.Context, rev Revision) ([]Commit, error)
	// NeverPublished is Outgoing without the commits that a remote is known to have had before a forced push.
	NeverPublished(ctx context.Context, rev Revision) ([]Commit, error)
	// Landed reports whether onto holds the changes of Log(tip, onto, base): merged, rebased or squashed.
	// It goes by ancestry or by exact content, white space included.
	Landed(ctx context.Context, tip, base, onto Revision) (bool, error)
	// ReadFile returns a regular file of rev. The error wraps fs.ErrNotExist if there is none, and
	// ErrTooLarge, before anything is read, if it has more than meta.MaxFileSize bytes.
	ReadFile(ctx context.Context, rev Revision, path string) ([]byte, error)
	// Introduced finds the newest commit in rev that put text into the file, or ErrUnknownRevision.
	Introduced(ctx context.Context, rev Revision, path, text string) (Commit, error)
}

// IsInDoubt is MayLieBehind for a report, which claims nothing that cannot be found out.
func IsInDoubt(ctx context.Context, repo History, rev, commit Revision) bool {
	may, err := repo.MayLieBehind(ctx, rev, commit)
	return may || err != nil
}

// A Commit is one entry of a log.
type Commit struct {
	Revision Revision `json:"revision"`
	Subject  string   `json:"subject"`
}

// Lists reports whether rev is one of the commits.
func Lists(commits []Commit, rev Revision) bool {
	return slices.ContainsFunc(commits, func(commit Commit) bool { return commit.Revision == rev })
}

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

// A HeldTree is a component as the repository around it sees it.
type HeldTree struct {
	Path, Name string
	// IsUnadopted is set for a repository at the path of a component that takes no part. Not every command sees it.
	IsUnadopted bool
}

// HasFile reports whether a revision has a file that can be read.
func HasFile(ctx context.Context, repo Repository, rev Revision, path string) bool {
	_, err := repo.ReadFile(ctx, rev, path)
	return err == nil
}
