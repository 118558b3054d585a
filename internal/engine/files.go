package engine

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/journal"
	"github.com/scmproj/git-scmproj/internal/textdiff"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// ReadFile returns a file by its path from the root, or nil if there is none. It follows no symbolic
// link that the repository brought.
func (w *Workspace) ReadFile(ctx context.Context, file string) ([]byte, error) {
	data, err := (&view{dir: w.Dir, repo: w.Repo}).read(ctx, file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", w.FromCwd(file), err)
	}
	return data, nil
}

// EditFile opens a meta file, by its path from the root, for a change that goes into Request.Files.
func (w *Workspace) EditFile(ctx context.Context, file string) (*meta.Editor, error) {
	data, err := w.ReadFile(ctx, file)
	if err != nil {
		return nil, err
	}
	return meta.Edit(w.FromCwd(file), data)
}

// NewFileChange describes the writing of a file, by its path from the root.
func NewFileChange(file string, before, after []byte) FileChange {
	return FileChange{Path: file, Old: before, New: after, Diff: textdiff.Unified(file, before, after)}
}

// rememberSelection proposes a local file that holds the subsets and the alt of the command line.
func (p *planner) rememberSelection(ctx context.Context) error {
	selection := &p.selection
	if !p.request.Remember || len(selection.Subsets) == 0 && selection.Alt == "" {
		return nil
	}
	if versioned, err := p.rootView().brings(ctx, meta.LocalPath); versioned || err != nil {
		return err
	}
	local, err := p.EditFile(ctx, meta.LocalPath)
	if err != nil {
		return err
	}
	workspace := meta.Section{Kind: "workspace"}
	for _, setting := range []struct{ key, value string }{{"subsets", strings.Join(selection.Subsets, " ")}, {"alt", selection.Alt}} {
		if setting.value == "" {
			continue
		}
		if err := local.Set(workspace, setting.key, setting.value); err != nil {
			return err
		}
	}
	p.proposed = maps.Clone(p.proposed)
	if p.proposed == nil {
		p.proposed = map[string][]byte{}
	}
	p.proposed[meta.LocalPath] = local.Bytes()
	return nil
}

// readOriginals notes the files that the request replaces, so that an edit made during a long fetch
// is not overwritten.
func (p *planner) readOriginals(ctx context.Context) error {
	p.originals = map[string][]byte{}
	for file := range p.proposed {
		link, err := p.rootView().broughtLink(ctx, file)
		if err == nil && link != "" {
			err = errLinked
		}
		if err == nil {
			p.originals[file], err = p.rootView().read(ctx, file)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.FromCwd(file), err)
		}
	}
	return nil
}

// fileChanges lists the files that the request proposes, and the snapshots that get new pins.
func (l *layout) fileChanges() []FileChange {
	before, after := maps.Clone(l.originals), maps.Clone(l.proposed)
	if after == nil {
		after = map[string][]byte{}
	}
	repinned := map[*Project]snapshot.Pins{}
	for _, n := range l.order {
		if n.pins() {
			if repinned[n.Project] == nil {
				repinned[n.Project] = maps.Clone(n.Project.Pins)
			}
			repinned[n.Project][n.Name] = n.revision
		}
	}
	for project, pins := range repinned {
		file := path.Join(project.Path, meta.SnapshotPath)
		before[file], after[file] = project.snapshotFile, snapshot.Format(pins, project.Config.SnapshotStyle)
	}
	changes := []FileChange{}
	for _, file := range slices.SortedFunc(maps.Keys(after), comparePaths) {
		if !bytes.Equal(before[file], after[file]) || (before[file] == nil) != (after[file] == nil) {
			changes = append(changes, NewFileChange(file, before[file], after[file]))
		}
	}
	return changes
}

// pins reports whether the node changes its project's snapshot.
func (n *node) pins() bool {
	return n.target.Pin && n.active() && !n.Config.Personal && n.revision != "" && n.revision != n.Pin
}

func (w *Workspace) fileStage(changes []FileChange) journal.Stage {
	var stage journal.Stage
	for _, change := range changes {
		now, _ := journal.ReadContent(onDisk(w.Dir, change.Path))
		content := func(data []byte) *journal.Content {
			if data == nil {
				return nil
			}
			return &journal.Content{Data: data, Executable: now != nil && now.Executable}
		}
		write := &journal.Write{Path: w.Place(change.Path), Old: content(change.Old), New: content(change.New)}
		// A link that the user made is replaced like a file, and comes back with undo.
		if now != nil && now.Link != "" {
			write.Old = now
		}
		stage = append(stage, write)
	}
	return stage
}
