package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Changes lists what is staged, changed or untracked, in path order.
func (r *Repository) Changes(ctx context.Context) ([]vcs.Change, error) {
	return r.askStatus(ctx, "--untracked-files=normal")
}

// trackedChanges is Changes without the untracked files.
func (r *Repository) trackedChanges(ctx context.Context) ([]vcs.Change, error) {
	return r.askStatus(ctx, "--untracked-files=no")
}

// askStatus runs git status, which takes no lock, so that it never disturbs a writer.
func (r *Repository) askStatus(ctx context.Context, options ...string) ([]vcs.Change, error) {
	out, err := r.run(ctx, append([]string{"--no-optional-locks", "status", "--porcelain", "-z", "--no-renames"}, options...)...)
	if err != nil {
		return nil, err
	}
	changes := map[string]vcs.Change{}
	for _, record := range splitNUL(out) {
		if len(record) < len("XY p") {
			continue
		}
		// A file that was taken out of the index but is still there is listed twice.
		code, change := record[:2], changes[record[3:]]
		change.Path = record[3:]
		switch {
		case code == "??" || code == "!!":
			change.Untracked = true
		case code == "AA" || code == "DD" || strings.Contains(code, "U"):
			change.Conflicted = true
		default:
			change.Staged, change.Unstaged = code[0] != ' ', code[1] != ' '
		}
		changes[change.Path] = change
	}
	return slices.SortedFunc(maps.Values(changes), byPath), nil
}

func byPath(a, b vcs.Change) int { return strings.Compare(a.Path, b.Path) }
