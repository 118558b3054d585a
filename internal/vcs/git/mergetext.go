package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// MergeText merges three files line by line, as git does without a driver, and changes none of them.
// It returns the result, with markers around each of the conflicts that it counts.
func (s *System) MergeText(ctx context.Context, base, this, other string) (merged []byte, conflicts int, err error) {
	const maxConflicts = 127
	out, err := s.nowhere().exec(ctx, call{Args: []string{
		"merge-file", "--stdout", "-L", "ours", "-L", "base", "-L", "theirs", "--", this, base, other,
	}})
	if code := proc.ExitCode(err); code > 0 && code <= maxConflicts {
		return out.Stdout, code, nil
	}
	return out.Stdout, 0, err
}
