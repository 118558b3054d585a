package vcs

import (
	"cmp"
	"context"
)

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

// CommonSearchFile is the list of exceptions that both ripgrep and fd read.
const CommonSearchFile = ".ignore"

// SearchFiles are those that Exclude may write in a project's root, to show its components to search tools. The last
// two are for a project that versions the common one.
func SearchFiles() []string { return []string{CommonSearchFile, ".rgignore", ".fdignore"} }

// Remotes are the URLs of a component's push-url and upstream-url, or "". Push may be meta.NoPushes.
type Remotes struct {
	Push     string `json:"push,omitempty"`
	Upstream string `json:"upstream,omitempty"`
}

// A HeldTree is a component as the repository around it sees it.
type HeldTree struct {
	Path, Name string
	// IsUnadopted is set for a repository at the path of a component that takes no part. Not every command sees it.
	IsUnadopted bool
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
