package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// checkStillPlanned plans the move anew, and returns a *vcs.OutdatedError if that comes out otherwise.
func (r *Repository) checkStillPlanned(ctx context.Context, m vcs.Move) (vcs.Impact, error) {
	if operation := r.Underway(ctx); operation != "" {
		return vcs.Impact{}, vcs.Outdated("a " + operation + " was started")
	}
	fresh, impact, err := r.Prepare(ctx, m.Goal())
	if taken, ok := errors.AsType[branchError](err); ok {
		return impact, vcs.Outdated("the branch " + taken.branch + " was put to another use")
	}
	if err != nil {
		return impact, err
	}
	obstacles := m.Departures(fresh, impact)
	if len(obstacles) == 0 && m.Saved != nil {
		// An edit since the files were saved is in no copy.
		found, err := r.inspectFiles(ctx, m, notWriting)
		if err != nil {
			return impact, err
		}
		obstacles = found.obstacles
	}
	if len(obstacles) > 0 {
		return impact, workedIn(obstacles)
	}
	return impact, nil
}

// A checkoutCheck judges a git checkout by what it left. git reports success even when it could not
// write or remove a file, and what it says about that differs by version and language.
type checkoutCheck struct {
	repo *Repository
	move vcs.Move
	// doomed holds the files that are to go, as they were before.
	doomed map[string]fs.FileInfo
	// isWritten reports whether git has to write a path.
	isWritten func(path string) bool
}

// expectCheckOut is called before the checkout. A new clone has no files yet.
func (r *Repository) expectCheckOut(ctx context.Context, m vcs.Move, isNew bool) (checkoutCheck, error) {
	check := checkoutCheck{repo: r, move: m, doomed: map[string]fs.FileInfo{}, isWritten: func(string) bool { return true }}
	if isNew {
		return check, nil
	}
	diff, err := r.moveDiff(ctx, m)
	disk := r.disk()
	for path, d := range diff {
		if isBlob(d.From) && !isBlob(d.To) && disk.hasFile(path) {
			check.doomed[path] = disk.lstat(path)
		}
	}
	check.isWritten = func(path string) bool { return isBlob(diff[path].To) }
	return check, err
}

// verify returns an error if a file is not as the move has it. said is git's own account, for the user.
func (c checkoutCheck) verify(ctx context.Context, said string) error {
	left, err := c.unwritten(ctx)
	if err != nil {
		return err
	}
	for path, was := range c.doomed {
		// A hook may have made a new file of that name.
		if now, err := os.Lstat(c.repo.file(path)); err == nil && os.SameFile(was, now) && was.ModTime().Equal(now.ModTime()) {
			left = append(left, path)
		}
	}
	if len(left) == 0 {
		return nil
	}
	slices.Sort(left)
	problem := fmt.Sprintf("git could not bring %s to %s\n%s", refusal.List(left), c.move.To.Revision.Short(), said)
	return refusal.New(strings.TrimSpace(problem), "make sure that you may write there and that the disk has room, then run this command again")
}

// unwritten lists the files that lack their new content. git notes the size and time of each file that
// it has written, so only the others are read; and what a hook or the user did since is no failure.
func (c checkoutCheck) unwritten(ctx context.Context) ([]string, error) {
	index, err := c.repo.index(ctx)
	if err != nil {
		return nil, err
	}
	config, err := c.repo.config(ctx)
	if err != nil {
		return nil, err
	}
	disk, coneWas := c.repo.disk(), newCone(c.move.SparseFrom)
	var missing []string
	suspects := map[string]vcs.Revision{}
	for _, entry := range index.Entries {
		want := entryVersion(entry)
		if entry.SkipWorktree || entry.IntentToAdd || !isBlob(want) {
			continue
		}
		if entry.Stat != (gitindex.Stat{}) || !c.isWritten(entry.Path) {
			// A file that comes back into a sparse checkout keeps the size and time that it once had.
			if changesSparse(c.move) && !coneWas.holds(entry.Path) && !disk.hasFile(entry.Path) {
				missing = append(missing, entry.Path)
			}
			continue
		}
		switch found, err := disk.rawVersion(entry.Path, len(entry.ID)); {
		case err != nil || found.ID == "" || found.Mode != want.Mode && trustsModes(config):
			missing = append(missing, entry.Path)
		case found.ID != want.ID:
			suspects[entry.Path] = want.ID
		}
	}
	paths := slices.Sorted(maps.Keys(suspects))
	filtered, err := c.repo.hashObjects(ctx, paths)
	for i, path := range paths {
		if err != nil || filtered[i] != suspects[path] {
			missing = append(missing, path)
		}
	}
	return missing, ctx.Err()
}
