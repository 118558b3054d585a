package git

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Entries lists the commits in tip and in none of exclude, newest first, with their authors.
func (r *Repository) Entries(ctx context.Context, tip vcs.Revision, exclude ...vcs.Revision) ([]vcs.LogEntry, error) {
	if tip == "" {
		return nil, nil
	}
	if !tip.IsGit() {
		return nil, unknown(string(tip))
	}
	exclude = slices.DeleteFunc(slices.Clone(exclude), func(rev vcs.Revision) bool { return !rev.IsGit() })
	if isExcluded, _ := r.reaches(exclude, tip); isExcluded {
		return nil, nil
	}
	out, err := r.text(ctx, call{
		args: []string{
			"log", "-z", "-s", "--format=%H%n%aN%n%aI%n%s", "--no-show-signature", "--encoding=UTF-8", "--date-order",
			"--ignore-missing", "--stdin", "--",
		},
		stdin: joinLines(append(negated(exclude), string(tip))),
	})
	var entries []vcs.LogEntry
	for _, record := range splitNUL(out) {
		if fields := strings.SplitN(record, "\n", 4); len(fields) == 4 {
			// A commit with a damaged date is still worth listing.
			date, _ := time.Parse(time.RFC3339, fields[2])
			entries = append(entries, vcs.LogEntry{Commit: vcs.Commit{Revision: vcs.Revision(fields[0]), Subject: fields[3]}, Author: fields[1], Date: date})
		}
	}
	return entries, err
}
