package bzr

import (
	"context"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Diff implements vcs.Reviewer.
func (r *Repository) Diff(ctx context.Context, d vcs.Difference) ([]byte, error) {
	n, err := r.readNotes()
	if err != nil {
		return nil, err
	}
	if at, err := r.Position(ctx); err != nil || d.ToDisk && d.From == at.Revision && r.surelyClean(n.Excluded) {
		return nil, err
	}
	return ask[[]byte](ctx, r, "diff", struct {
		Start  vcs.Revision `json:"start"`
		End    vcs.Revision `json:"end"`
		ToDisk bool         `json:"to_disk"`
		Prefix string       `json:"prefix"`
		Binary bool         `json:"binary"`
	}{d.From, d.To, d.ToDisk, d.Prefix, d.Binary})
}

// Entries implements vcs.Reviewer.
func (r *Repository) Entries(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]vcs.LogEntry, error) {
	return log[vcs.LogEntry](ctx, r, tip, exclude)
}

// Grep implements vcs.Reviewer. It starts no brz.
func (r *Repository) Grep(ctx context.Context, s vcs.Search) ([]vcs.Match, error) {
	rows, err := r.rows()
	if err != nil {
		return nil, err
	}
	kinds := map[string]byte{}
	for _, row := range rows {
		if row.working.isThere() {
			kinds[row.path] = row.working.kind
		}
	}
	n, err := r.readNotes()
	if err != nil {
		return nil, err
	}
	// Skipping is only for speed: .bzr, nested components and build directories can be large.
	skip := n.Excluded
	entries, _ := os.ReadDir(r.dir)
	for _, entry := range entries {
		if entry.IsDir() && kinds[entry.Name()] == 0 {
			skip = append(skip, entry.Name())
		}
	}
	matches, err := r.system.options.Grep(ctx, r.dir, s, skip)
	return slices.DeleteFunc(matches, func(m vcs.Match) bool { return kinds[m.Path] != 'f' }), err
}

// Ignored implements vcs.Reviewer. It lists what is neither versioned nor a change. A directory that is
// ignored is one entry that ends in a slash.
func (r *Repository) Ignored(ctx context.Context) ([]string, error) {
	n, err := r.readNotes()
	if err != nil {
		return nil, err
	}
	return ask[[]string](ctx, r, "ignored", statusArgs{n.Excluded})
}
