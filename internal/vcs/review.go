package vcs

import (
	"context"
	"time"
)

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
