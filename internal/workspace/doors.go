package workspace

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Door is the way to change anything in the workspace. Its paths are places.
func (w *Workspace) Door() files.Door { return w.Site().Door() }

// StateDoor is the way to change anything in the state directory.
func (w *Workspace) StateDoor() files.Door { return w.Site().StateDoor() }

// DoorTo returns the way to change a file that the user named, which may lie anywhere, and its path there.
func (w *Workspace) DoorTo(name string) (files.Door, string) {
	if place := relpath.Between(w.Top, name); filepath.IsLocal(place) {
		return w.Door(), place
	}
	return files.Beside(name)
}

// CheckWayTo refuses ahead of time a file that DoorTo's door would refuse.
func (w *Workspace) CheckWayTo(name string) error {
	door, file := w.DoorTo(name)
	if err := door.Check(path.Dir(file)); err != nil {
		return fmt.Errorf("%s: %w", relpath.Between(w.Cwd, name), err)
	}
	return nil
}

// broughtLink reports whether a link is versioned, or is one of the project's own. It takes no context,
// as a rollback asks too.
func (w *Workspace) broughtLink(link string) (bool, error) {
	if versioned, err := w.IsVersioned(context.Background(), link); versioned || err != nil {
		return versioned, err
	}
	target, _ := os.Readlink(link)
	places, err := w.links.To(w.State, filepath.ToSlash(target))
	return slices.ContainsFunc(places, func(place string) bool { return isSameEntry(link, relpath.OnDisk(w.Top, place)) }), err
}

// versionedLinks returns a door at root that follows every link but a versioned one.
func (e *Env) versionedLinks(ctx context.Context, root string) files.Door {
	return files.Door{Root: root, Brought: func(link string) (bool, error) { return e.IsVersioned(ctx, link) }}
}
