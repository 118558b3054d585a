package workspace

import (
	"os"
	"path"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// TrueCopies returns, by place, the component's copies that are just like their sources in the tree at dir.
// They hold no edit of the user's, whatever the inventory says: repo makes and refreshes copies too.
func (w *Workspace) TrueCopies(c *Component, dir string) state.Inventory {
	copies := state.Inventory{}
	for _, m := range c.Config.Copies {
		place := w.Place(path.Join(c.Project.Path, m.Dest))
		source := relpath.OnDisk(files.RealPath(dir), m.Source)
		if !mayBeCopyOf(source, relpath.OnDisk(w.Top, place)) {
			continue
		}
		original, _ := journal.ReadContent(source)
		if copied, _ := w.Site().Content(place); copied != nil && copied.Item(c.ID) == original.Item(c.ID) {
			copies[place] = copied.Item(c.ID)
		}
	}
	return copies
}

// mayBeCopyOf is false for a source that is the file itself, or lies behind a link: a stranger could then pass
// any file of the user's off as a copy.
func mayBeCopyOf(source, name string) bool {
	from, err := os.Lstat(source)
	if err != nil || !from.Mode().IsRegular() || from.Size() > meta.MaxFileSize || files.RealPath(source) != source {
		return false
	}
	to, err := os.Lstat(name)
	return err == nil && to.Mode().IsRegular() && to.Size() == from.Size() && !os.SameFile(from, to)
}
