package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitobject"
)

var _ vcs.Provenance = (*Repository)(nil)

// Above implements vcs.Provenance.
func (r *Repository) Above(ctx context.Context, tip vcs.Revision, known ...vcs.Revision) ([]vcs.Descent, error) {
	objects := r.objects()
	defer objects.Close()
	ends, _ := r.shallowEnds()
	above, err := objects.Above(tip, known, lookup.Set(ends))
	if err != nil {
		nodes, err := r.Lineage(ctx, tip, known...)
		line := make([]vcs.Descent, len(nodes))
		for i, node := range nodes {
			line[i] = vcs.Descent{Revision: node.Revision, Parents: node.Parents}
		}
		return line, err
	}
	var line []vcs.Descent
	var list func(id vcs.Revision)
	list = func(id vcs.Revision) {
		if commit, isAbove := above[id]; isAbove {
			delete(above, id)
			for _, parent := range commit.Parents {
				list(parent)
			}
			line = append(line, vcs.Descent{Revision: id, Parents: commit.Parents})
		}
	}
	list(tip)
	return line, nil
}

// Parents implements vcs.Provenance.
func (r *Repository) Parents(ctx context.Context, rev vcs.Revision) ([]vcs.Revision, error) {
	objects := r.objects()
	defer objects.Close()
	if commit, err := objects.Commit(rev); err == nil {
		return commit.Parents, nil
	}
	out, err := r.run(ctx, "rev-list", noLazyFetch, "--ignore-missing", "--no-walk", string(rev)+"^@", "--")
	return splitIDs(out), err
}

// Landmarks implements vcs.Provenance.
func (r *Repository) Landmarks(ctx context.Context) (marks vcs.Landmarks, err error) {
	refs, err := r.fullRefs(ctx)
	if err != nil {
		return marks, err
	}
	origin, err := r.origin(ctx)
	if err != nil {
		return marks, err
	}
	// Without the reflogs more of a library's branches count as its own, and less as the user's work on them.
	logs, _ := r.allReflogs(ctx)
	marks = newLandmarks(logs)
	objects, fetched := r.objects(), r.fetchedTags()
	defer objects.Close()
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		id := refs[name]
		_, theirs, _ := strings.Cut(strings.TrimPrefix(name, privateRefs), "/")
		switch isCopy := strings.HasPrefix(name, privateRefs); {
		case strings.HasPrefix(name, tagRefs):
			marks.Tags[name[len(tagRefs):]] = r.peelWith(ctx, objects, id)
		case strings.HasPrefix(name, branchRefs):
			marks.Local[name[len(branchRefs):]] = id
		case strings.HasPrefix(name, fetchedRefs):
			marks.Fetched = append(marks.Fetched, id)
		case strings.HasPrefix(name, origin.branches()):
			addBranch(marks, name[len(origin.branches()):], id, logs[name])
		case isCopy && strings.HasPrefix(theirs, "heads/"):
			addBranch(marks, strings.TrimPrefix(theirs, "heads/"), id, nil)
		case isCopy && strings.HasPrefix(theirs, "tags/"):
			fetched[id] = nil
		}
	}
	for _, id := range fetched.ids() {
		marks.Releases = append(marks.Releases, r.peelWith(ctx, objects, id))
	}
	return marks, nil
}

// peelWith is peel for many tags in a row. One that names no commit gives "".
func (r *Repository) peelWith(ctx context.Context, objects *gitobject.Store, id vcs.Revision) vcs.Revision {
	commit, err := objects.Commit(id)
	if !gitobject.IsSure(err) {
		commit.ID, _ = r.peel(ctx, id)
	}
	return commit.ID
}

func newLandmarks(logs map[string][]refUpdate) vcs.Landmarks {
	marks := vcs.Landmarks{
		Tags: map[string]vcs.Revision{}, Local: map[string]vcs.Revision{}, MadeHere: map[vcs.Revision]bool{},
		Mainlines: map[string][]vcs.Revision{}, Patches: map[string][]vcs.Revision{},
	}
	for _, updates := range logs {
		for _, update := range updates {
			if makesCommit(update.message) {
				marks.MadeHere[update.to] = true
			}
		}
	}
	return marks
}

// makesCommit reports whether a reflog message is that of a new commit. A rebase logs a fast-forward as a pick.
func makesCommit(message string) bool {
	action, rest, _ := strings.Cut(message, ": ")
	verb, _, _ := strings.Cut(action, " ")
	isReplay := slices.ContainsFunc([]string{"(pick)", "(reword)", "(squash)", "(fixup)", "(continue)"}, func(step string) bool {
		return strings.HasSuffix(action, step)
	})
	return rest != "fast-forward" && (isReplay || slices.Contains([]string{"commit", "cherry-pick", "revert", "am"}, verb))
}

func addBranch(marks vcs.Landmarks, name string, tip vcs.Revision, log []refUpdate) {
	isStartedHere := len(log) > 0 && log[0].from == "" && log[0].message == "update by push"
	if isStartedHere || vcs.HoldsPatches(name) {
		marks.Patches[name] = append(marks.Patches[name], tip)
		return
	}
	marks.Mainlines[name] = append(marks.Mainlines[name], tip)
	for _, update := range log {
		if update.from != "" {
			marks.Mainlines[name] = append(marks.Mainlines[name], update.from)
		}
	}
}

// Provenance tells where the commits of the remote itself came from.
func (m *Mirror) Provenance() vcs.Provenance { return remoteProvenance{m.repo, m} }

type remoteProvenance struct {
	*Repository
	mirror *Mirror
}

func (p remoteProvenance) Landmarks(context.Context) (vcs.Landmarks, error) {
	marks := newLandmarks(nil)
	marks.Tags, marks.Releases = p.mirror.tags, slices.Collect(maps.Values(p.mirror.tags))
	for name, tip := range p.mirror.branches {
		addBranch(marks, name, tip, nil)
	}
	return marks, nil
}
