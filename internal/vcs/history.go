package vcs

import (
	"context"
	"slices"
)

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

// Has reports whether a commit is in the repository.
func Has(ctx context.Context, repo History, commit Revision) (bool, error) {
	return repo.Contains(ctx, commit, commit)
}

// Reaches is Contains for a caller to whom an error, or an empty revision, means no.
func Reaches(ctx context.Context, repo History, tip, commit Revision) bool {
	if tip == "" || commit == "" {
		return false
	}
	contains, err := repo.Contains(ctx, tip, commit)
	return contains && err == nil
}

// IsInDoubt is MayLieBehind in which a failure counts as yes, so that a report claims nothing that it does not know.
func IsInDoubt(ctx context.Context, repo History, rev, commit Revision) bool {
	may, err := repo.MayLieBehind(ctx, rev, commit)
	return may || err != nil
}

// HasFile reports whether a revision has a file that can be read.
func HasFile(ctx context.Context, repo Repository, rev Revision, path string) bool {
	_, err := repo.ReadFile(ctx, rev, path)
	return err == nil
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
