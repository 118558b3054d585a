package git

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
	"github.com/scmproj/git-scmproj/meta"
)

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
		switch wanted := wantsSubmodule(m.Submodules, path); {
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
		if err == nil && wantsSubmodule(m.Submodules, path) {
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

// inTheWayAt returns the obstacle for a submodule that has to be moved away as a whole.
func (r *Repository) inTheWayAt(ctx context.Context, path, problem string) vcs.Obstacle {
	return vcs.Obstacle{Problem: problem, Remedy: vcs.MoveAway, Path: path, Absorbed: r.absorbed(ctx, r.dir)}
}

// absorbed lists this submodule and those in it whose git directories lie outside top, and so would not move with it.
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
		if !isSubmodule(d.To) || !wantsSubmodule(wanted, path) {
			continue
		}
		if inner := r.submodule(path); inner != nil {
			if err := inner.noteRescues(ctx, rescues, path, d.To.ID); err != nil {
				return nil, inSubmodule(path, err)
			}
		}
	}
	if err := r.noteRescuesOfDeleted(ctx, rescues, wanted, diff); err != nil {
		return nil, err
	}
	if len(rescues) == 0 {
		rescues = nil
	}
	return rescues, nil
}

// noteRescuesOfDeleted is for the submodules that have lost their tree, and that any move brings back.
func (r *Repository) noteRescuesOfDeleted(ctx context.Context, rescues map[string]string, wanted meta.Submodules, diff map[string]difference) error {
	hasNoTree := func(store string) bool { tree, _ := treeOf(store); return tree == "" }
	if wanted.None || !files.Exists(r.file(gitmodulesFile)) || !slices.ContainsFunc(gitdir.OfSubmodules(r.gitDir), hasNoTree) {
		return nil
	}
	vacant, err := r.vacantSubmodules(ctx, func(path string) bool { return wantsSubmodule(wanted, path) })
	for _, submodule := range vacant {
		to := entryVersion(submodule.entry)
		if d, changes := diff[submodule.entry.Path]; changes {
			to = d.To
		}
		if kept := r.keptSubmodule(submodule.name); kept != nil && isSubmodule(to) {
			if err := kept.noteRescues(ctx, rescues, submodule.entry.Path, to.ID); err != nil {
				return inSubmodule(submodule.entry.Path, err)
			}
		}
	}
	return err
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
