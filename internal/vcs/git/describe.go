package git

import (
	"context"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Naming holds the options of git describe.
type Naming struct {
	Tags, Always, Long, FirstParent, ExactMatch bool
	Match, Exclude                              []string
	// Abbrev is nil for git's default.
	Abbrev *int
}

// Describe names a commit after the nearest tag, and returns "" if none will do.
func (r *Repository) Describe(ctx context.Context, commit vcs.Revision, n Naming) (string, error) {
	args := []string{"describe"}
	add := func(isSet bool, flag string) {
		if isSet {
			args = append(args, flag)
		}
	}
	add(n.Tags, "--tags")
	add(n.Always, "--always")
	add(n.Long, "--long")
	add(n.FirstParent, "--first-parent")
	add(n.ExactMatch, "--exact-match")
	if n.Abbrev != nil {
		args = append(args, "--abbrev="+strconv.Itoa(*n.Abbrev))
	}
	for _, pattern := range n.Match {
		args = append(args, "--match="+pattern)
	}
	for _, pattern := range n.Exclude {
		args = append(args, "--exclude="+pattern)
	}
	name, err := r.run(ctx, append(args, string(commit))...)
	if proc.ExitCode(err) > 0 && !n.Always {
		// git has one status for every failure. If it can give an id, then only a tag was lacking.
		_, err = r.run(ctx, "describe", "--always", string(commit))
		return "", err
	}
	return name, err
}
