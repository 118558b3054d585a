package git

import (
	"context"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// innerMove returns the part of m that happened in the submodule at path, if it had a tree before
// and can have moved.
func innerMove(ctx context.Context, m vcs.Move, path string, d difference, inner *Repository) (vcs.Move, bool) {
	from, hadTree := m.Inner[path]
	if inner == nil || !hadTree || !isSubmodule(d.To) || from.Revision == d.To.ID {
		return vcs.Move{}, false
	}
	move := vcs.Move{
		From: from, To: vcs.Position{Revision: d.To.ID}, Rescue: m.InnerRescues[path],
		Inner: entriesBelow(m.Inner, path), InnerRescues: entriesBelow(m.InnerRescues, path),
	}
	wasFetched, _ := inner.has(ctx, d.To.ID)
	return move, wasFetched
}

// entriesBelow returns the entries whose paths lie in dir, by their paths from there.
func entriesBelow[Value any](byPath map[string]Value, dir string) map[string]Value {
	below := map[string]Value{}
	for path, value := range byPath {
		if rest, ok := strings.CutPrefix(path, dir+"/"); ok {
			below[rest] = value
		}
	}
	return below
}

func (r *Repository) inspectSubmodules(ctx context.Context, m vcs.Move) (inspection, error) {
	var found inspection
	err := r.eachSubmodule(ctx, m, func(path string, d difference, inner *Repository) error {
		if move, ok := innerMove(ctx, m, path, d, inner); ok {
			nested, err := inner.inspect(ctx, move)
			if !nested.foundTrace() {
				return err
			}
			for _, obstacle := range nested.obstacles {
				obstacle.Submodule = strings.TrimSuffix(path+"/"+obstacle.Submodule, "/")
				found.obstacles = append(found.obstacles, obstacle)
			}
			found.hasMoved = true
			return err
		}
		if _, hadTree := m.Inner[path]; inner == nil || hadTree || !isSubmodule(d.To) {
			return nil
		}
		isDisposable, err := inner.isDisposable(ctx, d.To.ID)
		if !isDisposable {
			found.obstacles = append(found.obstacles, inner.inTheWayAt(ctx, path, "the submodule "+path+" has changed since"))
		}
		return err
	})
	return found, err
}

// revertSubmodules moves back the submodules that m moved, and empties those that it checked out.
func (r *Repository) revertSubmodules(ctx context.Context, m vcs.Move) error {
	return r.eachSubmodule(ctx, m, func(path string, d difference, inner *Repository) error {
		if move, ok := innerMove(ctx, m, path, d, inner); ok {
			return inner.Revert(ctx, move)
		}
		if _, hadTree := m.Inner[path]; hadTree || !isSubmodule(d.To) {
			return nil
		}
		if inner != nil {
			return r.retire(ctx, path, inner, d.To.ID)
		}
		// With no index yet, the submodule's first checkout was cut short.
		if unborn, err := r.system.At(r.file(path)); err == nil && unborn.gitDir != unborn.file(".git") && unborn.holdsOnlyPartOf(ctx, d.To.ID) {
			return r.emptyDir(path)
		}
		return nil
	})
}

// holdsOnlyPartOf reports whether each file in a tree with no index is one of rev's, or the start of one.
func (r *Repository) holdsOnlyPartOf(ctx context.Context, rev vcs.Revision) bool {
	// If the commit has not arrived, no file is its.
	tree, _ := r.treeDiff(ctx, "", rev)
	disk := r.disk()
	err := fs.WalkDir(os.DirFS(r.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == ".git" {
			return err
		}
		want := tree[name].To
		if !isBlob(want) {
			return vcs.ErrNewerWork
		}
		if found, err := disk.rawVersion(name, len(want.ID)/2); err != nil || found.ID == want.ID {
			return err
		}
		if !r.isCutShort(ctx, name, want) {
			return vcs.ErrNewerWork
		}
		return nil
	})
	return err == nil && files.SurveyOf(r.dir).Hindrance == nil
}

// reviveSubmodules gives the submodules that m dropped their directories and trees again.
func (r *Repository) reviveSubmodules(ctx context.Context, m vcs.Move) error {
	diff, err := r.treeDiff(ctx, m.From.Revision, m.To.Revision)
	if err != nil {
		return err
	}
	var dropped []string
	for path, d := range diff {
		switch {
		case isSubmodule(d.To) && d.From.ID == "" && r.door().RemoveDir(path):
			r.door().PruneAbove(path)
		case isSubmodule(d.From) && !isSubmodule(d.To):
			dropped = append(dropped, path)
		}
	}
	if len(dropped) == 0 {
		return nil
	}
	disk := r.disk()
	if err := r.checkOutFiles(ctx, slices.DeleteFunc(slices.Clone(dropped), func(path string) bool { return disk.lstat(path) != nil })); err != nil {
		return err
	}
	return r.fillSubmodules(ctx, func(path string) bool { return m.Inner[path].Revision != "" && slices.Contains(dropped, path) })
}
