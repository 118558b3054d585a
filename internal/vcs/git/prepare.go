package git

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Prepare works out the move to a revision that is here, and changes nothing.
func (r *Repository) Prepare(ctx context.Context, goal vcs.Goal) (vcs.Move, vcs.Impact, error) {
	m, err := r.startMove(ctx, goal.Revision)
	if err != nil {
		return m, vcs.Impact{}, err
	}
	goal.Revision, m.Submodules = m.To.Revision, goal.Source.Submodules
	if !slices.Equal(goal.SparseWas, goal.Source.Sparse) {
		m.SparseFrom, m.SparseTo = goal.SparseWas, goal.Source.Sparse
	}
	if err := r.chooseBranch(ctx, goal, &m); err != nil {
		return m, vcs.Impact{}, err
	}
	impact, err := r.finishMove(ctx, &m, goal.LeftOut)
	return m, impact, err
}

// startMove returns the move from here to a detached HEAD at rev.
func (r *Repository) startMove(ctx context.Context, rev vcs.Revision) (m vcs.Move, err error) {
	if m.From, err = r.Position(ctx); err == nil {
		m.To.Revision, err = r.peel(ctx, rev)
	}
	return m, err
}

// finishMove adds to m what keeps the user's work, and finds what m does to the files.
func (r *Repository) finishMove(ctx context.Context, m *vcs.Move, leftOut vcs.Revision) (impact vcs.Impact, err error) {
	if m.Rescue, err = r.rescueName(ctx, m.From, m.To, leftOut); err != nil {
		return impact, err
	}
	diff, err := r.moveDiff(ctx, *m)
	if err != nil {
		return impact, err
	}
	changes, err := r.changesBeside(ctx, m.Submodules.None && files.Exists(r.file(gitmodulesFile)))
	if err != nil {
		return impact, err
	}
	hidden, err := r.hiddenEdits(ctx, func(path string) bool { return diff[path] != difference{} })
	if err != nil {
		return impact, err
	}
	blocked, work, err := r.prepareSubmodules(ctx, m, diff)
	if err != nil {
		return impact, err
	}
	if m.InnerRescues, err = r.innerRescues(ctx, m.Submodules, diff); err != nil {
		return impact, err
	}
	changes, seemChanged := r.withoutSeemingChanges(diff, changes)
	met, carried := changesMeeting(diff, changes)
	overwritten, disk := slices.Concat(met, hidden, blocked), r.disk()
	for _, name := range disk.untrackedMeeting(diff) {
		if disk.isOnlyForSearch(name) {
			seemChanged = append(seemChanged, name)
		} else {
			overwritten = append(overwritten, name)
		}
	}
	slices.Sort(overwritten)
	return vcs.Impact{Changed: entriesOf(diff), Overwritten: slices.Compact(overwritten), InSubmodules: work, SeemChanged: seemChanged, Carried: carried}, nil
}

// moveDiff returns the paths that m writes or removes. One that only enters or leaves the sparse
// directories has the same version on both sides.
func (r *Repository) moveDiff(ctx context.Context, m vcs.Move) (map[string]difference, error) {
	diff, err := r.treeDiff(ctx, m.From.Revision, m.To.Revision)
	for path := range diff {
		// git would refuse to write these, but by then --force would have cleared the way.
		if !filepath.IsLocal(path) || !fs.ValidPath(strings.ToValidUTF8(path, "?")) || strings.Contains("/"+vet.Fold(path)+"/", "/.git/") {
			return nil, fmt.Errorf("%s holds the path %s, which git does not allow", m.To.Revision.Short(), vet.Quote(path))
		}
	}
	if err != nil || !changesSparse(m) {
		return diff, err
	}
	all, err := r.treeDiff(ctx, "", m.To.Revision)
	before, after := newCone(m.SparseFrom), newCone(m.SparseTo)
	for path, d := range all {
		if _, differs := diff[path]; !differs && isBlob(d.To) && before.holds(path) != after.holds(path) {
			diff[path] = difference{From: d.To, To: d.To}
		}
	}
	return diff, err
}

// withoutSeemingChanges sets apart the files that a move writes, and that are on disk as they are committed. git takes
// one for changed if that is with other line ends than its attributes ask for.
func (r *Repository) withoutSeemingChanges(diff map[string]difference, changes []vcs.Change) (others []vcs.Change, seeming []string) {
	disk := r.disk()
	for _, change := range changes {
		if committed := diff[change.Path].From; isBlob(committed) && change == (vcs.Change{Path: change.Path, Unstaged: true}) {
			if onDisk, err := disk.rawVersion(change.Path, len(committed.ID)/2); err == nil && onDisk == committed {
				seeming = append(seeming, change.Path)
				continue
			}
		}
		others = append(others, change)
	}
	return others, seeming
}

// changesMeeting sorts the changes to tracked files into those that a move meets and the others.
func changesMeeting(diff map[string]difference, changes []vcs.Change) (met []string, carried int) {
	if len(changes) == 0 {
		return nil, 0
	}
	dirs := map[string]bool{}
	for name := range diff {
		for dir := path.Dir(name); dir != "." && !dirs[dir]; dir = path.Dir(dir) {
			dirs[dir] = true
		}
	}
	for _, change := range changes {
		d, differs := diff[change.Path]
		switch {
		case change.Conflicted:
			met = append(met, change.Path)
		case isSubmodule(d.From) && !change.Staged:
			// What happened inside a submodule is judged there.
		case differs || dirs[change.Path] || liesBelowAny(change.Path, diff):
			met = append(met, change.Path)
		default:
			carried++
		}
	}
	return met, carried
}

func liesBelowAny(name string, diff map[string]difference) bool {
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if _, differs := diff[dir]; differs {
			return true
		}
	}
	return false
}

// untrackedMeeting lists what is on disk, ignored or not, where a move writes, and is no file of
// the revision that it leaves.
func (d *disk) untrackedMeeting(diff map[string]difference) []string {
	var found []string
	for name, change := range diff {
		if repository, isNested := strings.CutSuffix(d.blocker(name), "/"); isNested && isSubmodule(diff[repository].From) {
			// What is in a submodule that gives way to files is judged there.
			continue
		}
		found = append(found, d.blocker(name))
		if !isSubmodule(change.From) || isBlob(change.To) {
			found = append(found, d.inside(name)...)
		}
		if !isBlob(change.From) && d.hasFile(name) {
			found = append(found, name)
		}
	}
	var twins map[string]string
	return slices.DeleteFunc(found, func(name string) bool {
		if repository, isNested := strings.CutSuffix(name, "/"); isNested {
			return isSubmodule(diff[repository].From) || isSubmodule(diff[repository].To) && diff[repository].From == version{}
		}
		if name == "" || isBlob(diff[name].From) {
			return true
		}
		if twins == nil {
			twins = byFoldedName(diff)
		}
		return d.isOneFile(name, twins[strings.ToLower(name)])
	})
}

// byFoldedName lists the files that a move removes, by their names in lower case.
func byFoldedName(diff map[string]difference) map[string]string {
	removed := map[string]string{}
	for name, change := range diff {
		if isBlob(change.From) && change.To == (version{}) {
			removed[strings.ToLower(name)] = name
		}
	}
	return removed
}

func entriesOf(diff map[string]difference) map[string]vcs.Entry {
	entries := make(map[string]vcs.Entry, len(diff))
	for path, d := range diff {
		if d.From != d.To {
			entries[path] = entryOf(d.To)
		}
	}
	return entries
}
