package vcs

import (
	"cmp"
	"context"
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// Work is what would be gone if a repository were deleted, ignored files aside: all that is not proved
// to be on a remote, or to be ours. Journals store it.
type Work struct {
	Changes     int `json:"changes,omitempty"`
	Unpublished int `json:"unpublished,omitempty"`
	Stashes     int `json:"stashes,omitempty"`
	// Worktrees counts other trees that keep their history in this repository.
	Worktrees int `json:"worktrees,omitempty"`
	// Hidden counts the changes that the repository's own status does not list, as those inside submodules.
	Hidden int `json:"hidden,omitempty"`
	// Refs counts tags, notes and the like.
	Refs int `json:"refs,omitempty"`
	// Unnamed counts the commits that no ref reaches: those in a reflog, or below a dead head.
	Unnamed int `json:"unnamed,omitempty"`
	// Unconfirmed counts the user's commits that were pushed, and that no remote shows now.
	Unconfirmed int `json:"unconfirmed,omitempty"`
	LargeFiles  int `json:"largeFiles,omitempty"`
	Unreadable  int `json:"unreadable,omitempty"`

	Clue Clue `json:"-"`
	// Doubt says what kept us from finding out more, such as a remote that did not answer.
	Doubt string `json:"-"`
}

// A Clue is a command that shows some of the work: Program, then Path, then Args.
type Clue struct {
	Program string
	// Path starts at the tree, and has slashes.
	Path string
	Args string
}

// FileClue shows a file or directory.
func FileClue(path string) Clue { return Clue{Program: "ls -ld", Path: path} }

// From words the command for a user who finds the tree at dir. It is empty if there is none.
func (c Clue) From(dir string) string {
	if c.Program == "" {
		return ""
	}
	return strings.TrimSpace(c.Program + " " + refusal.Word(path.Join(dir, c.Path)) + " " + c.Args)
}

// WorkIn is Tree.Work, except that a failure to look counts as work.
func WorkIn(ctx context.Context, tree Tree) Work {
	work, err := tree.Work(ctx)
	if err != nil {
		work.Add(Work{Unreadable: 1, Doubt: DoubtFrom(err)}, "")
	}
	return work
}

// DoubtFrom words a failure for Work.Doubt.
func DoubtFrom(err error) string { return strings.Join(strings.Fields(err.Error()), " ") }

// IsNone reports whether nothing was found.
func (w Work) IsNone() bool { return w.Counts() == Work{} }

// Counts is the part that a journal stores.
func (w Work) Counts() Work {
	w.Clue, w.Doubt = Clue{}, ""
	return w
}

// Plain is the part that earlier releases counted.
func (w Work) Plain() Work {
	return Work{Changes: w.Changes, Unpublished: w.Unpublished, Stashes: w.Stashes, Worktrees: w.Worktrees}
}

// Add counts more too, which was found at dir in the tree. The first clue stays.
func (w *Work) Add(more Work, dir string) {
	if more.IsNone() {
		return
	}
	w.Changes += more.Changes
	w.Unpublished += more.Unpublished
	w.Stashes += more.Stashes
	w.Worktrees += more.Worktrees
	w.Hidden += more.Hidden
	w.Refs += more.Refs
	w.Unnamed += more.Unnamed
	w.Unconfirmed += more.Unconfirmed
	w.LargeFiles += more.LargeFiles
	w.Unreadable += more.Unreadable
	if w.Doubt = cmp.Or(w.Doubt, more.Doubt); w.Clue.Program == "" {
		w.Clue = more.Clue
		w.Clue.Path = path.Join(dir, more.Clue.Path)
	}
}

// String lists the work in words, such as "2 changed files, 1 stash".
func (w Work) String() string {
	var parts []string
	add := func(n int, noun, rest string) {
		if n > 0 {
			parts = append(parts, refusal.Count(n, noun)+rest)
		}
	}
	add(w.Changes, "changed file", "")
	add(w.Unpublished, "unpublished commit", "")
	add(w.Stashes, "stash", "")
	add(w.Worktrees, "linked worktree", "")
	add(w.Hidden, "change", " that its status does not list")
	add(w.Refs, "unpublished ref", " such as a tag or notes")
	add(w.Unnamed, "unpublished commit", " on no branch")
	add(w.Unconfirmed, "pushed commit", " that no remote shows now")
	add(w.LargeFiles, "LFS object", " that no remote is known to have")
	add(w.Unreadable, "part", " that cannot be read")
	if w.Doubt != "" {
		return strings.Join(parts, ", ") + " (" + w.Doubt + ")"
	}
	return strings.Join(parts, ", ")
}
