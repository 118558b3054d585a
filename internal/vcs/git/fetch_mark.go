package git

import (
	"context"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// fetchingMark is a file in the git directory that outlasts a fetch which was cut short. git stores
// objects before it names them, so until the next fetch a commit may be here that is not yet known
// to be published, or lacks its files.
const fetchingMark = "scmproj-fetching"

// whileFetching calls fetch with the mark in place, and leaves the mark if that may have left objects behind.
func (r *Repository) whileFetching(fetch func() error) error {
	mark := r.shared(fetchingMark)
	wasMarked := files.Exists(mark)
	if wasMarked {
		r.clearFetchLocks()
	}
	before, _ := os.ReadDir(r.shared("objects/pack"))
	if err := os.WriteFile(mark, nil, 0o666); err != nil {
		return err
	}
	err := fetch()
	if after, _ := os.ReadDir(r.shared("objects/pack")); err == nil || isUnknown(err) || !wasMarked && len(after) == len(before) {
		_ = os.Remove(mark)
	}
	return err
}

// clearFetchLocks removes the locks that a killed fetch left on the refs it writes, if git is surely gone.
func (r *Repository) clearFetchLocks() {
	for _, lock := range r.Locks() {
		isFetched := strings.HasPrefix(lock, r.shared(remoteRefs)) || strings.HasPrefix(lock, r.shared("refs/scmproj"))
		if isFetched && !r.isLinkedWorktree() && proc.NoneWorkIn(r.Dir()) {
			_ = os.Remove(lock)
		}
	}
}

// peelArrived is peel, except that what a fetch which was cut short left nameless is not here.
func (r *Repository) peelArrived(ctx context.Context, id vcs.Revision) (vcs.Revision, error) {
	rev, err := r.peel(ctx, id)
	if err != nil || !files.Exists(r.shared(fetchingMark)) {
		return rev, err
	}
	if nameless, err := r.run(ctx, "rev-list", noLazyFetch, "-1", string(rev), "--not", "--all", "--reflog", "--"); err != nil || nameless != "" {
		return "", unknown(string(id))
	}
	return rev, nil
}
