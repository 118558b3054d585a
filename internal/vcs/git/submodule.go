package git

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func isWanted(wanted meta.Submodules, path string) bool {
	return !wanted.None && (len(wanted.Only) == 0 || slices.Contains(wanted.Only, path))
}

// submodule returns the repository that is checked out at path, or nil.
func (r *Repository) submodule(path string) *Repository {
	if info := r.disk().lstat(path); info == nil || !info.IsDir() {
		return nil
	}
	inner, err := r.system.At(r.file(path))
	if err != nil || !files.Exists(inner.own("index")) {
		return nil
	}
	inner.traits.IsSubmodule = true
	return inner
}

// checkedOutSubmodules returns, by path, the submodules that have a tree.
func (r *Repository) checkedOutSubmodules(ctx context.Context) (map[string]*Repository, error) {
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	found := map[string]*Repository{}
	for _, entry := range index.Entries {
		if isSubmoduleEntry(entry) {
			if inner := r.submodule(entry.Path); inner != nil {
				found[entry.Path] = inner
			}
		}
	}
	return found, nil
}

// prepareSubmodules notes in m where the submodules that it touches are, and lists those whose
// work stands in its way, and that work where it is known.
func (r *Repository) prepareSubmodules(ctx context.Context, m *vcs.Move, diff map[string]difference) (blocked []string, work vcs.SubmoduleWork, err error) {
	for path, d := range diff {
		if !isSubmodule(d.From) && !isSubmodule(d.To) {
			continue
		}
		inner := r.submodule(path)
		if inner == nil {
			continue
		}
		var isFree bool
		switch wanted := isWanted(m.Submodules, path); {
		case isSubmodule(d.To) && wanted:
			var found vcs.SubmoduleWork
			found, err = inner.workBefore(ctx, d.To.ID)
			isFree, work = len(found) == 0, append(work, found.In(path)...)
		case isSubmodule(d.To) || !needsRoom(path, diff):
			isFree = true
		case wanted:
			if isFree, err = inner.isDisposable(ctx, d.From.ID); !isFree {
				work = append(work, inner.inTheWayAt(ctx, path, "ordinary files are to take the place of the submodule "+path+", which holds changes, commits or ignored files"))
			}
		}
		if err == nil && isWanted(m.Submodules, path) {
			err = inner.notePositions(ctx, m, path)
		}
		if err != nil {
			return nil, nil, inSubmodule(path, err)
		}
		if !isFree {
			blocked = append(blocked, path+"/")
		}
	}
	slices.SortStableFunc(work, func(a, b vcs.Obstacle) int { return strings.Compare(a.Submodule, b.Submodule) })
	return blocked, work, nil
}

// inTheWayAt is the obstacle that this submodule is as a whole.
func (r *Repository) inTheWayAt(ctx context.Context, path, problem string) vcs.Obstacle {
	return vcs.Obstacle{Problem: problem, Remedy: vcs.MoveAway, Path: path, Absorbed: r.absorbed(ctx, r.dir)}
}

func (r *Repository) absorbed(ctx context.Context, top string) (found []vcs.Absorbed) {
	nested, _ := r.checkedOutSubmodules(ctx)
	for _, name := range slices.Sorted(maps.Keys(nested)) {
		found = append(found, nested[name].absorbed(ctx, top)...)
	}
	// One that lies below top moves with it.
	if gitDir := pathBetween(top, r.gitDir); !filepath.IsLocal(gitDir) && !r.isLinkedWorktree() {
		found = append(found, vcs.Absorbed{Dir: pathBetween(top, r.dir), GitDir: gitDir})
	}
	return found
}

// needsRoom reports whether a move writes files at or below a submodule's path.
func needsRoom(path string, diff map[string]difference) bool {
	for other, d := range diff {
		if d.To.ID != "" && (other == path || isBelow(other, path)) {
			return true
		}
	}
	return false
}

func inSubmodule(path string, err error) error {
	if work, isWork := errors.AsType[vcs.SubmoduleWork](err); isWork {
		return work.In(path)
	}
	return fmt.Errorf("submodule %s: %w", path, err)
}

func (r *Repository) notePositions(ctx context.Context, m *vcs.Move, path string) (err error) {
	if m.Inner == nil {
		m.Inner = map[string]vcs.Position{}
	}
	if m.Inner[path], err = r.Position(ctx); err != nil {
		return err
	}
	nested, err := r.checkedOutSubmodules(ctx)
	for name, inner := range nested {
		if err := inner.notePositions(ctx, m, path+"/"+name); err != nil {
			return err
		}
	}
	return err
}

// innerRescues names the branches that will keep the commits which submodules leave, so that the user can be told.
func (r *Repository) innerRescues(ctx context.Context, wanted meta.Submodules, diff map[string]difference) (map[string]string, error) {
	rescues := map[string]string{}
	for path, d := range diff {
		if !isSubmodule(d.To) || !isWanted(wanted, path) {
			continue
		}
		if inner := r.submodule(path); inner != nil {
			if err := inner.noteRescues(ctx, rescues, path, d.To.ID); err != nil {
				return nil, inSubmodule(path, err)
			}
		}
	}
	if len(rescues) == 0 {
		rescues = nil
	}
	return rescues, nil
}

// noteRescues cannot look into the submodules of a commit that is yet to be fetched.
func (r *Repository) noteRescues(ctx context.Context, rescues map[string]string, path string, to vcs.Revision) error {
	var m vcs.Move
	isHere, err := r.has(ctx, to)
	if err == nil {
		m.From, err = r.Position(ctx)
	}
	if err != nil {
		return err
	}
	if isHere {
		m.To.Revision = to
	}
	if m.Rescue, err = r.rescueName(ctx, m.From, m.To, ""); m.Rescue != "" {
		rescues[path] = m.Rescue
	}
	if err != nil || !isHere || !files.Exists(r.file(gitmodulesFile)) {
		return err
	}
	diff, err := r.moveDiff(ctx, m)
	if err != nil {
		return err
	}
	nested, err := r.innerRescues(ctx, m.Submodules, diff)
	for name, branch := range nested {
		rescues[path+"/"+name] = branch
	}
	return err
}

// workBefore returns what is known to keep a submodule from moving to rev.
func (r *Repository) workBefore(ctx context.Context, rev vcs.Revision) (vcs.SubmoduleWork, error) {
	if isHere, err := r.has(ctx, rev); !isHere {
		return nil, err
	}
	_, work, err := r.prepareDetached(ctx, rev)
	return work, err
}

func (r *Repository) prepareDetached(ctx context.Context, rev vcs.Revision) (m vcs.Move, work vcs.SubmoduleWork, err error) {
	if m, err = r.startMove(ctx, rev); err != nil || m.From.Revision == rev {
		return m, nil, err
	}
	if operation := r.Underway(ctx); operation != "" {
		return m, vcs.SubmoduleWork{vcs.Unfinished(operation)}, nil
	}
	impact, err := r.finishMove(ctx, &m, "")
	if len(impact.InSubmodules) > 0 {
		return m, impact.InSubmodules, err
	}
	problem := "your changes to " + refusal.List(impact.Overwritten) + " would be overwritten"
	for _, file := range impact.Overwritten {
		// A stash leaves out what git ignores.
		remedy := vcs.MoveAway
		if isTracked, _ := r.Tracks(ctx, file); isTracked || !files.Exists(r.file(file)) {
			remedy = vcs.Stash
		}
		work = append(work, vcs.Obstacle{Problem: problem, Remedy: remedy, Path: file})
	}
	return m, work, err
}

// isDisposable reports whether a submodule's tree is just rev, with its history kept elsewhere.
func (r *Repository) isDisposable(ctx context.Context, rev vcs.Revision) (bool, error) {
	at, err := r.Position(ctx)
	if err != nil || at.Revision != rev || r.gitDir == r.file(".git") || r.isLinkedWorktree() || r.Underway(ctx) != "" {
		return false, err
	}
	if work, err := r.workInFiles(ctx, true); err != nil || !work.IsNone() {
		return false, err
	}
	// These would outlast the tree, but where nobody looks.
	if hasOwn, err := r.hasOwnCommits(ctx); hasOwn || err != nil {
		return false, err
	}
	if ignored, err := r.ownIgnored(ctx); err != nil || len(ignored) > 0 || files.SurveyOf(r.dir).Hindrance != nil {
		return false, err
	}
	nested, err := r.checkedOutSubmodules(ctx)
	for _, inner := range nested {
		head, err := inner.ref(ctx, "HEAD")
		if err != nil {
			return false, err
		}
		if ok, err := inner.isDisposable(ctx, head); !ok {
			return false, err
		}
	}
	return err == nil, err
}

// hasOwnCommits reports whether there is a stash, or a branch with unpublished commits.
func (r *Repository) hasOwnCommits(ctx context.Context) (bool, error) {
	if stashes, err := r.countStashes(ctx); stashes > 0 || err != nil {
		return true, err
	}
	branches, err := r.tipsBelow(ctx, branchRefs)
	if err != nil {
		return true, err
	}
	published, err := r.publishedTips(ctx)
	if err != nil {
		return true, err
	}
	unpublished, err := r.countOutside(ctx, branches, published)
	return unpublished > 0, err
}

// retireSubmodules takes away the trees of the submodules that m drops, where they hold no work.
// git would leave them behind, as untracked directories.
func (r *Repository) retireSubmodules(ctx context.Context, m vcs.Move) error {
	return r.eachSubmodule(ctx, m, func(path string, d difference, inner *Repository) error {
		if inner == nil || isSubmodule(d.To) {
			return nil
		}
		return r.retire(ctx, path, inner, d.From.ID)
	})
}

func (r *Repository) retire(ctx context.Context, path string, inner *Repository, rev vcs.Revision) error {
	if ok, err := inner.isDisposable(ctx, rev); !ok {
		return err
	}
	return r.emptyDir(path)
}

// emptyDir leaves an empty directory at path. It renames first, so that no tree is ever half there.
func (r *Repository) emptyDir(path string) error {
	const trash = "scmproj-trash"
	tree, own := r.door(), files.Door{Root: r.gitDir}
	if err := own.RemoveAll(trash); err != nil {
		return err
	}
	// It cannot be renamed to another device.
	_ = tree.Rename(path, own, trash)
	if err := errors.Join(own.RemoveAll(trash), tree.RemoveAll(path)); err != nil {
		return err
	}
	return tree.MkdirAll(path)
}

func (r *Repository) mayHaveSubmodules(m vcs.Move) bool {
	return !m.Submodules.None && (len(m.Inner) > 0 || files.Exists(r.own(modulesDir)))
}

// eachSubmodule visits, in path order, the wanted submodules that differ between the two ends of
// m. inner is nil for one that has no tree.
func (r *Repository) eachSubmodule(ctx context.Context, m vcs.Move, visit func(path string, d difference, inner *Repository) error) error {
	if !r.mayHaveSubmodules(m) {
		return nil
	}
	diff, err := r.treeDiff(ctx, m.From.Revision, m.To.Revision)
	maps.DeleteFunc(diff, func(path string, d difference) bool {
		return !isSubmodule(d.From) && !isSubmodule(d.To) || !isWanted(m.Submodules, path)
	})
	for _, path := range slices.Sorted(maps.Keys(diff)) {
		if err := visit(path, diff[path], r.submodule(path)); err != nil {
			return inSubmodule(path, err)
		}
	}
	return err
}
