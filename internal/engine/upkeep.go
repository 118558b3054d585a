package engine

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/scmproj/git-scmproj/internal/atomicfile"
	"github.com/scmproj/git-scmproj/internal/parallel"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/internal/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// Upkeep writes what follows from the inventory and can always be written again: markers, excludes,
// the guard on a linked worktree, and the merge driver. It changes nothing that is right already.
func (w *Workspace) Upkeep(ctx context.Context) error { return w.upkeep(ctx, nil) }

// A fitting is what Upkeep gives one repository.
type fitting struct {
	place   string
	member  meta.Member
	exclude []string
	// holdsTrees is set when deleting the tree would delete components.
	holdsTrees bool
}

// upkeep also takes our marks off the trees that were in the inventory before, and are not now. Its
// failures are warnings: the change that it follows is done.
func (w *Workspace) upkeep(ctx context.Context, before state.Inventory) error {
	inventory, err := w.State.Inventory()
	if err != nil {
		return err
	}
	fittings := w.fittings(inventory)
	for place, item := range before {
		if item.IsTree() && fittings[place] == nil && within(place, w.place) {
			fittings[place] = &fitting{place: place}
		}
	}
	ordered := slices.SortedFunc(maps.Values(fittings), func(a, b *fitting) int { return comparePaths(a.place, b.place) })
	for i, err := range parallel.Map(w.DiskJobs(), ordered, func(f *fitting) error { return w.fit(ctx, f) }) {
		if err != nil {
			w.warn(fmt.Sprintf("%s: %v\nsee what is wrong: git scmproj doctor", w.pathOf(ordered[i].place), err))
		}
	}
	return nil
}

func (w *Workspace) fittings(inventory state.Inventory) map[string]*fitting {
	fittings := map[string]*fitting{w.place: {place: w.place}}
	if ConfigPathIn(w.Dir) != "" || w.ID != "" {
		fittings[w.place].exclude = []string{meta.LocalPath}
	}
	places := slices.DeleteFunc(slices.SortedFunc(maps.Keys(inventory), comparePaths), func(place string) bool {
		return !within(place, w.place) || place == w.place
	})
	projects := map[ID]string{"": ".", w.ID: w.place}
	for _, place := range places {
		item, outer := inventory[place], fittings[enclosing(fittings, place)]
		entry := below(place, outer.place)
		if !item.IsTree() {
			outer.exclude = append(outer.exclude, entry)
			continue
		}
		// To git, a component behind a link that the user made is that link, and not a directory.
		if info, err := os.Lstat(onDisk(w.Top, place)); err != nil || info.IsDir() {
			entry += "/"
		}
		outer.exclude, outer.holdsTrees = append(outer.exclude, entry), true
		projects[item.Owner] = place
		fittings[place] = &fitting{place: place, exclude: []string{meta.LocalPath}}
		if project, isKnown := projects[item.Owner.Parent()]; isKnown {
			fittings[place].member = meta.Member{Project: relative(place, project), Name: item.Owner.Name()}
		}
	}
	return fittings
}

func (w *Workspace) fit(ctx context.Context, f *fitting) error {
	dir := onDisk(w.Top, f.place)
	repo, err := w.openAt(dir)
	if repo == nil {
		return err
	}
	if err := repo.Exclude(ctx, f.exclude); err != nil {
		return err
	}
	if err := repo.Guard(ctx, f.holdsTrees); err != nil {
		return err
	}
	if len(f.exclude) == 0 {
		err = repo.UseMergeDriver(ctx, "")
	} else if w.Driver != "" && ConfigPathIn(dir) != "" {
		err = repo.UseMergeDriver(ctx, w.Driver)
	}
	if f.place == w.place || err != nil {
		return err
	}
	return mark(ctx, repo, f)
}

// mark writes the membership marker, or removes it from a tree that is no component any more.
func mark(ctx context.Context, repo vcs.Repository, f *fitting) error {
	name := onDisk(repo.Dir(), meta.LocalPath)
	data, err := textfile.ReadBytes(name)
	if local, parseErr := meta.ParseLocal(name, data); err == nil && (parseErr != nil || local.Member == f.member) {
		return nil
	}
	if free, err := mayWriteLocal(ctx, repo, err == nil); !free {
		return err
	}
	if f.member == (meta.Member{}) {
		if len(f.exclude) == 0 && isOnlyMarker(name) {
			removeMarker(name)
		}
		return nil
	}
	editor, err := meta.Edit(name, data)
	if err != nil {
		return err
	}
	member := meta.Section{Kind: "member"}
	if err := editor.Set(member, "project", f.member.Project); err != nil {
		return err
	}
	if err := editor.Set(member, "name", f.member.Name); err != nil {
		return err
	}
	return atomicfile.Write(name, editor.Bytes(), 0o666)
}

// mayWriteLocal is false where the local file is versioned, or the way to it is a link or a file.
func mayWriteLocal(ctx context.Context, repo vcs.Repository, exists bool) (bool, error) {
	for prefix := range prefixes(meta.LocalPath) {
		info, err := os.Lstat(onDisk(repo.Dir(), prefix))
		if err != nil {
			break
		}
		asExpected := info.IsDir()
		if prefix == meta.LocalPath {
			asExpected = exists && info.Mode().IsRegular()
		}
		if !asExpected {
			return false, nil
		}
	}
	if !exists {
		return true, nil
	}
	versioned, err := (&view{dir: repo.Dir(), repo: repo}).brings(ctx, meta.LocalPath)
	return !versioned && err == nil, err
}

// isOnlyMarker reports whether a local file holds nothing that the user wrote.
func isOnlyMarker(name string) bool {
	data, err := textfile.ReadBytes(name)
	if err != nil {
		return false
	}
	editor, err := meta.Edit(name, data)
	if err != nil {
		return false
	}
	editor.Remove(meta.Section{Kind: "member"})
	return len(data) > 0 && strings.TrimSpace(string(editor.Bytes())) == ""
}

func removeMarker(name string) {
	_ = os.Remove(name)
	_ = syscall.Rmdir(filepath.Dir(name))
	_ = syscall.Rmdir(filepath.Dir(filepath.Dir(name)))
}
