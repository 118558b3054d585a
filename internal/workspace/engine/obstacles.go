package engine

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// check refuses each move that would overwrite something, and each path that is taken or unsafe.
func (l *layout) check(ctx context.Context) {
	links := l.linkPlaces()
	for _, n := range l.rootAndComponents() {
		if !n.active() {
			continue
		}
		if n != l.root {
			l.refuse(n, l.checkLinks(ctx, n, links))
		}
		if n != l.root && (n.tree == nil || n.tree.place != n.place || l.lifted[n.tree] != "") {
			l.refuse(n, l.checkVacant(n))
		}
		if n.move != nil {
			l.refuse(n, l.checkState(n))
			l.refuse(n, l.checkRoom(n))
			l.refuse(n, l.checkOverwritten(ctx, n))
		}
	}
}

// takenBy explains a path that holds another component's tree.
func (l *layout) takenBy(ctx context.Context, t *tree) error {
	if l.isDropped(t) && t.holdsWork(ctx) {
		return refusal.New("the path holds the dropped repository "+t.baseline.URL+", with "+t.describeWork(ctx),
			"publish or discard that work, or move the directory away; then run this command again")
	}
	if t.match.blocked() && t.match.place != t.place {
		return fmt.Errorf("the path still holds %s, which cannot move", t.match.Name)
	}
	if t.owner == "" {
		return refusal.New("the path holds another repository", "move it away, then run this command again")
	}
	return refusal.New("the path still holds component "+t.owner.Name()+", which stays where it is",
		"check out both together: git scmproj checkout --subset all")
}

// checkVacant refuses a path that will hold anything when the component's tree arrives.
func (l *layout) checkVacant(n *node) error {
	if n.tree != nil && n.tree.isInParent {
		return nil
	}
	outer, inner := l.holder(n.place)
	for prefix := range relpath.Prefixes(inner) {
		entry, isChanged := outer.Changed[prefix]
		info, err := os.Stat(relpath.OnDisk(outer.Dir, prefix))
		isFile := entry == vcs.File || !isChanged && err == nil && !info.IsDir() && !l.cleared[relpath.OnDisk(outer.Dir, prefix)]
		if isFile || entry == vcs.Submodule && prefix != inner {
			return &meta.Problem{
				At: n.Config.PathAt, Cause: "the path is blocked by " + path.Join(strings.TrimSuffix(n.Path, inner), prefix),
				Fix: "move that away, or give the component another path",
			}
		}
	}
	if remains, _ := l.remains(outer, inner); remains != "" {
		next := "move it away, or keep the component elsewhere: git scmproj override " + l.WordFor(n.Component) + " path=PATH && git scmproj checkout"
		if n.isBeingAdded() || l.request.Wording.TypedPath {
			next = "move it away, or run this command again with another path"
		}
		if isOnlyMarker(relpath.OnDisk(outer.Dir, inner+"/"+meta.LocalPath)) {
			return refusal.New("the component's files are there, but not its repository", next)
		}
		return refusal.New("the path holds something else: "+path.Join(n.Path, relpath.Below(remains, inner)), next)
	}
	return nil
}

// remains returns the first file at or below a path of v that will still be there once trees are
// lifted and v has moved. cleared reports whether anything there is lifted.
func (l *layout) remains(v *workspace.View, inner string) (file string, cleared bool) {
	name := relpath.OnDisk(v.Dir, inner)
	if l.cleared[name] {
		return "", true
	}
	info, err := os.Lstat(name)
	if files.IsAbsent(err) {
		return "", false
	}
	if err == nil && !info.IsDir() {
		if entry, isChanged := v.Changed[inner]; isChanged && entry == vcs.Absent {
			return "", false
		}
		return inner, false
	}
	entries, err := os.ReadDir(name)
	if err != nil {
		return inner, false
	}
	for _, entry := range entries {
		file, clearedBelow := l.remains(v, inner+"/"+entry.Name())
		if file != "" {
			return file, false
		}
		cleared = cleared || clearedBelow
	}
	return "", cleared
}

// checkRoom refuses a new revision that has files of its own where a component is to be.
func (l *layout) checkRoom(n *node) error {
	if !l.holdsTrees(n.place) {
		return nil
	}
	for _, file := range slices.Sorted(maps.Keys(n.impact.Changed)) {
		entry := n.impact.Changed[file]
		for prefix := range relpath.Prefixes(file) {
			place := path.Join(n.place, prefix)
			if t := l.final[place]; t == nil || entry == vcs.Absent || entry == vcs.Submodule && prefix == file {
				continue
			}
			next := "give that component another path"
			if !l.final[place].match.active() {
				next = "move that directory away, then run this command again"
			}
			return refusal.New(n.move.To.Revision.Short()+" has files of its own in "+l.PathOf(place)+", where a component is", next)
		}
	}
	return nil
}

// holdsTrees reports whether the tree at place will have components in it.
func (l *layout) holdsTrees(place string) bool {
	if l.holders == nil {
		l.holders = map[string]bool{l.root.place: true}
		for inner := range l.final {
			l.holders[relpath.Enclosing(l.final, inner)] = true
		}
	}
	return l.holders[place]
}

// CommitPinsFirst is the advice for uncommitted pins that are in the way of a join. A stash would take their
// commits off the components' branches.
const CommitPinsFirst = "commit your pins, then run this command again: git scmproj commit -m MESSAGE"

// stagedGitlinks lists the submodules that are components, and whose staged commit a move would overwrite.
func stagedGitlinks(ctx context.Context, n *node) []string {
	repo, met := vcs.SuperprojectOf(n.tree.repo), n.impact.Overwritten
	if repo == nil || !n.move.Submodules.None || len(met) == 0 {
		return nil
	}
	staged, _ := repo.GitlinksAt(ctx, "", met)
	committed, _ := repo.GitlinksAt(ctx, n.move.From.Revision, met)
	return slices.DeleteFunc(slices.Clone(met), func(file string) bool { return staged[file] == "" || staged[file] == committed[file] })
}

// checkOverwritten refuses a move that would overwrite the user's files, or with --force notes them.
func (l *layout) checkOverwritten(ctx context.Context, n *node) error {
	if links := stagedGitlinks(ctx, n); len(links) > 0 {
		return refusal.New("your staged gitlink for "+refusal.List(links)+" would be overwritten",
			CommitPinsFirst+"\nor give it up: git scmproj unstage "+l.PathWord(path.Join(l.PathOf(n.place), links[0])))
	}
	now := l.View(n.tree.repo.Dir(), nil)
	n.toSave = slices.DeleteFunc(slices.Clone(n.impact.Overwritten), func(file string) bool {
		file = strings.TrimSuffix(file, "/")
		if marker := relpath.OnDisk(now.Dir, meta.LocalPath); relpath.Within(meta.LocalPath, file) && n != l.root && isOnlyMarker(marker) {
			l.cleared[marker], l.markers = true, append(l.markers, marker)
		}
		for dir := range relpath.Parents(file) {
			if dir != "." && l.cleared[relpath.OnDisk(now.Dir, dir)] {
				return true
			}
		}
		remains, cleared := l.remains(now, file)
		return remains == "" && cleared
	})
	if len(n.toSave) == 0 {
		return nil
	}
	if len(n.impact.InSubmodules) > 0 {
		return n.impact.InSubmodules.Refusal(relpath.Between(l.Cwd, now.Dir))
	}
	for _, file := range n.toSave {
		if files.Exists(relpath.OnDisk(now.Dir, file+"/.git")) {
			return refusal.New("the repository at "+strings.TrimSuffix(file, "/")+" would be overwritten", "move it away, then run this command again")
		}
	}
	// A file of the root that the request writes anew holds the user's changes again.
	isLost := func(file string) bool { return n != l.root || l.request.Files[path.Join(l.RepoPath, file)] == nil }
	if l.request.Force || !slices.ContainsFunc(n.toSave, isLost) {
		return nil
	}
	next := "commit or " + vcs.SetAside(n.tree.repo.Kind()) + " them" + l.orForce()
	if !slices.ContainsFunc(n.toSave, func(file string) bool { tracked, _ := n.tree.repo.Tracks(ctx, file); return tracked }) {
		next = "they are not versioned: move them away" + l.orForce()
	}
	if l.request.Joiner != nil && slices.Equal(n.toSave, []string{meta.SnapshotPath}) {
		next = CommitPinsFirst
	}
	if n.tree.slot != "" {
		next = "they are in its parked component, " + l.shellPath(n) + "; move them away" + l.orForce()
	}
	return refusal.New("your changes to "+refusal.List(n.toSave)+" would be overwritten", next)
}

// orForce ends the advice on files that stand in the way.
func (p *planner) orForce() string {
	switch p.request.Wording.Force {
	case ForceCheckout:
		return ", or: git scmproj checkout --force"
	case ForceAgain:
		return ", or run this command again with --force"
	default:
		return ", then run this command again"
	}
}

// checkState refuses a revision of the outermost root that would write into a state directory in its tree.
func (l *layout) checkState(n *node) error {
	if n.place != "." || l.State != state.Loose(l.Top) {
		return nil
	}
	for file, entry := range n.impact.Changed {
		if entry != vcs.Absent && (vet.Within(file, state.LoosePath) || vet.Within(state.LoosePath, file)) {
			word := func(dir state.Dir) string { return refusal.Word(relpath.Between(l.Cwd, string(dir))) }
			return refusal.New(n.move.To.Revision.Short()+" has files of its own in "+state.LoosePath+", where this workspace keeps its state",
				"put the state out of its reach, then run this command again: mv "+word(l.State)+" "+word(state.InRepository(l.Repo.ControlDir(), ".")))
		}
	}
	return nil
}
