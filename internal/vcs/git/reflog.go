package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A ReflogEntry is one update of a ref.
type ReflogEntry struct {
	Revision vcs.Revision
	Message  string
}

// Reflog returns the updates of a ref that git remembers, the oldest first. A ref that is not there has none.
func (r *Repository) Reflog(ctx context.Context, ref string) ([]ReflogEntry, error) {
	out, err := r.run(ctx, "log", "--walk-reflogs", "--ignore-missing", "--no-show-signature", "--format=%H %gs", ref, "--")
	var entries []ReflogEntry
	for _, line := range slices.Backward(splitLines(out)) {
		id, message, _ := strings.Cut(line, " ")
		entries = append(entries, ReflogEntry{vcs.Revision(id), message})
	}
	return entries, err
}
