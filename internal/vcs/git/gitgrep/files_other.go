//go:build !linux && !darwin

package gitgrep

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// Sift always gives up here.
func (*Sieve) Sift(context.Context, string, []gitindex.Entry, int) (paths []string, isComplete bool) {
	return nil, false
}

// IsOurs cannot tell here.
func IsOurs(...string) bool { return false }
