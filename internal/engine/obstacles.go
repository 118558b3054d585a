package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// check refuses each move that would overwrite something, and each path that is taken or unsafe.
func (l *layout) check(ctx context.Context) {
	links := l.linkPlaces()
	for _, n := range append([]*node{l.root}, l.order...) {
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
			l.refuse(n, l.checkRoom(n))
			l.refuse(n, l.checkOverwritten(n))
		}
	}
}

// takenBy explains a path that holds another component's tree.
func (l *layout) takenBy(ctx context.Context, t *tree) error {
	if l.isDropped(t) && t.holdsWork(ctx) {
		return refusal.New("the path holds the dropped repository "+t.memory.URL+", with "+t.describeWork(ctx),
			"publish or discard that work, or move the directory away; then run this command again")
	}
	if t.claimant.blocked() && t.claimant.place != t.place {
		return fmt.Errorf("the path still holds %s, which cannot move", t.claimant.Name)
	}
	if t.owner == "" {
		return refusal.New("the path holds another repository", "move it away, then run this command again")
	}
	return refusal.New("the path still holds component "+t.owner.Name()+", which stays where it is",
		"check out both together: git scmproj checkout --subset all")
}

// checkVacant refuses a path that will hold anything when the component's tree arrives.
func (l *layout) checkVacant(n *node) error {
	outer, inner := l.holder(n.place)
	for prefix := range prefixes(inner) {
		entry, isChanged := outer.changed[prefix]
		info, err := os.Stat(onDisk(outer.dir, prefix))
		isFile := entry == vcs.File || !isChanged && err == nil && !info.IsDir() && !l.cleared[onDisk(outer.dir, prefix)]
		if isFile || entry == vcs.Submodule && prefix != inner {
			return &meta.Problem{
				At: n.Config.PathAt, Cause: "the path is blocked by " + path.Join(strings.TrimSuffix(n.Path, inner), prefix),
				Fix: "move that away, or give the component another path",
			}
		}
	}
	if remains, _ := l.remains(outer, inner); remains != "" {
		return refusal.New("the path holds something else: "+path.Join(n.Path, below(remains, inner)),
			"move it away, or keep the component elsewhere: git scmproj override "+refusal.Word(n.Name)+" path=PATH")
	}
	return nil
}

// remains returns the first file at or below a path of v that will still be there once trees are
// lifted and v has moved. cleared reports whether anything there is lifted.
func (l *layout) remains(v *view, inner string) (file string, cleared bool) {
	name := onDisk(v.dir, inner)
	if l.cleared[name] {
		return "", true
	}
	info, err := os.Lstat(name)
	if isAbsent(err) {
		return "", false
	}
	if err == nil && !info.IsDir() {
		if entry, isChanged := v.changed[inner]; isChanged && entry == vcs.Absent {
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
		for prefix := range prefixes(file) {
			place := path.Join(n.place, prefix)
			if t := l.final[place]; t == nil || entry == vcs.Absent || entry == vcs.Submodule && prefix == file {
				continue
			}
			next := "give that component another path"
			if !l.final[place].claimant.active() {
				next = "move that directory away, then run this command again"
			}
			return refusal.New(n.move.To.Revision.Short()+" has files of its own in "+l.pathOf(place)+", where a component is", next)
		}
	}
	return nil
}

func (l *layout) holdsTrees(place string) bool {
	if l.holders == nil {
		l.holders = map[string]bool{l.place: true}
		for inner := range l.final {
			l.holders[enclosing(l.final, inner)] = true
		}
	}
	return l.holders[place]
}

// checkOverwritten refuses a move that would overwrite the user's files, or with --force notes them.
func (l *layout) checkOverwritten(n *node) error {
	now := &view{dir: n.tree.repo.Dir()}
	n.toSave = slices.DeleteFunc(slices.Clone(n.impact.Overwritten), func(file string) bool {
		file = strings.TrimSuffix(file, "/")
		if marker := onDisk(now.dir, meta.LocalPath); within(meta.LocalPath, file) && n != l.root && isOnlyMarker(marker) {
			l.cleared[marker], l.markers = true, append(l.markers, marker)
		}
		for dir := range parents(file) {
			if dir != "." && l.cleared[onDisk(now.dir, dir)] {
				return true
			}
		}
		remains, cleared := l.remains(now, file)
		return remains == "" && cleared
	})
	if len(n.toSave) == 0 {
		return nil
	}
	for _, file := range n.toSave {
		if _, err := os.Lstat(filepath.Join(onDisk(now.dir, file), ".git")); err == nil {
			return refusal.New("the repository at "+strings.TrimSuffix(file, "/")+" would be overwritten", "move it away, then run this command again")
		}
	}
	if l.request.Force {
		return nil
	}
	next := "commit or stash them"
	if n != l.root {
		next += ", or: git scmproj checkout --force"
	}
	if n.tree.shelf != "" {
		next = "they are in its parked tree, " + l.shellPath(n) + "; to save them and go on: git scmproj checkout --force"
	}
	return refusal.New("your changes to "+refusal.List(n.toSave)+" would be overwritten", next)
}

// checkLinks refuses a path, link or copy that passes through a symbolic link which the project
// controls: one that a repository brought, or one of its own links.
func (l *layout) checkLinks(ctx context.Context, n *node, links map[string]bool) error {
	err := l.checkWay(ctx, n.place, n.Config.PathAt, links)
	for _, m := range n.mappings() {
		err = errors.Join(err, l.checkWay(ctx, m.source, m.at, links), l.checkWay(ctx, path.Dir(m.dest), m.at, links))
	}
	return err
}

func (l *layout) checkWay(ctx context.Context, place string, at meta.Position, links map[string]bool) error {
	for rest := place; rest != l.place && rest != "."; {
		outer, inner := l.holder(rest)
		link, err := outer.broughtLink(ctx, inner)
		if err != nil {
			return err
		}
		rest = path.Clean(strings.TrimSuffix(rest, inner))
		for prefix := range prefixes(inner) {
			if len(links) > 0 && links[vet.Fold(path.Join(rest, prefix))] {
				link = prefix
			}
		}
		if link != "" {
			return throughLink(at, l.pathOf(place), l.pathOf(path.Join(rest, link)))
		}
	}
	return nil
}

func throughLink(at meta.Position, path, link string) error {
	return &meta.Problem{
		At: at, Cause: path + " passes through the symbolic link " + link + ", which the project brought",
		Fix: "it could lead out of the workspace; use a path that does not",
	}
}
