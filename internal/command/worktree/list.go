package worktree

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
)

// An Entry is one worktree. Its Path is absolute.
type Entry struct {
	Path     string       `json:"path"`
	Branch   string       `json:"branch"`
	Revision vcs.Revision `json:"revision"`
	// Current is set for the one that the command was typed in, and Missing for one whose files are gone.
	Current bool `json:"current"`
	Missing bool `json:"missing"`
}

// List returns the worktrees, the main one first.
func List(ctx context.Context, w *workspace.Workspace) (entries []Entry, err error) {
	if _, err := topics.GitRoot(w, "worktree"); err != nil {
		return nil, err
	}
	for _, sibling := range worktrees.Of(w.Site()) {
		entries = append(entries, entryOf(ctx, w, sibling))
	}
	return entries, nil
}

func entryOf(ctx context.Context, w *workspace.Workspace, sibling worktrees.Sibling) Entry {
	// One whose HEAD cannot be read is still worth listing.
	at, _ := sibling.Root().Position(ctx)
	return Entry{Path: sibling.Dir, Branch: at.Branch, Revision: at.Revision, Current: sibling.Is(w.Site()), Missing: !sibling.IsPresent()}
}
