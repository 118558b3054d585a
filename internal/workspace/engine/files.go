package engine

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/textdiff"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// rememberSelection proposes a local file that holds the subsets and the alt of the command line.
func (p *planner) rememberSelection(ctx context.Context) error {
	selection := &p.request.Selection
	if !p.request.Remember || len(selection.Subsets) == 0 && selection.Alt == "" {
		return nil
	}
	if versioned, err := p.rootView().Brings(ctx, meta.LocalPath); versioned || err != nil {
		return err
	}
	local, err := p.EditFile(ctx, meta.LocalPath)
	if proposed, isProposed := p.reader.Proposed[meta.LocalPath]; isProposed {
		local, err = meta.Edit(p.FromCwd(meta.LocalPath), proposed)
	}
	if err != nil {
		return err
	}
	section := meta.Section{Kind: "workspace"}
	for _, setting := range []struct{ key, value string }{{"subsets", strings.Join(selection.Subsets, " ")}, {"alt", selection.Alt}} {
		if setting.value == "" {
			continue
		}
		if err := local.Set(section, setting.key, setting.value); err != nil {
			return err
		}
	}
	p.reader.Proposed = maps.Clone(p.reader.Proposed)
	if p.reader.Proposed == nil {
		p.reader.Proposed = map[string][]byte{}
	}
	p.reader.Proposed[meta.LocalPath] = local.Bytes()
	return nil
}

// readOriginals notes the files that the request replaces, so that an edit made during a long fetch
// is not overwritten.
func (p *planner) readOriginals(ctx context.Context) error {
	p.originals = map[string][]byte{}
	for file := range p.reader.Proposed {
		link, err := p.rootView().BroughtLink(ctx, file)
		if err == nil && link != "" {
			err = workspace.ErrLinked
		}
		if err == nil {
			p.originals[file], err = p.rootView().Read(ctx, file)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.FromCwd(file), err)
		}
	}
	return nil
}

// fileChanges lists the files that the request proposes, and the snapshots that get new pins.
func (l *layout) fileChanges() ([]FileChange, error) {
	before, after := maps.Clone(l.originals), maps.Clone(l.reader.Proposed)
	if after == nil {
		after = map[string][]byte{}
	}
	repinned := map[*workspace.Project]snapshot.Pins{}
	for _, n := range l.order {
		if n.pins() {
			if repinned[n.Project] == nil {
				repinned[n.Project] = maps.Clone(n.Project.Pins)
			}
			repinned[n.Project][n.Name] = n.newPin()
		}
	}
	changes := []FileChange{}
	for _, n := range l.order {
		if n.active() {
			changes = append(changes, n.patchFiles...)
		}
	}
	for project, pins := range repinned {
		rewritten, err := rewritePins(project, pins)
		if err != nil {
			return nil, err
		}
		for _, change := range rewritten {
			delete(after, change.Path)
		}
		changes = append(changes, rewritten...)
	}
	for _, file := range relpath.Sorted(after) {
		if !bytes.Equal(before[file], after[file]) || (before[file] == nil) != (after[file] == nil) {
			change := NewFileChange(file, before[file], after[file])
			if executable, isGiven := l.request.Executable[file]; isGiven {
				change.executable = &executable
			}
			changes = append(changes, change)
		}
	}
	slices.SortFunc(changes, func(a, b FileChange) int { return relpath.Compare(a.Path, b.Path) })
	return changes, nil
}

// rewritePins returns the changes that give a project these pins. A gitlink's is worded as git diff does.
func rewritePins(project *workspace.Project, pins snapshot.Pins) (changes []FileChange, err error) {
	rewrites, err := project.Store.Rewrite(project, pins)
	for _, rewrite := range rewrites {
		change := NewFileChange(rewrite.Path, rewrite.Old, rewrite.New)
		if change.gitlinkIn = rewrite.GitlinkIn; change.gitlinkIn != "" {
			line := func(id []byte) []byte { return fmt.Appendf(nil, "Subproject commit %s\n", id) }
			change.Diff = textdiff.Unified(rewrite.Path, line(rewrite.Old), line(rewrite.New))
		}
		changes = append(changes, change)
	}
	return changes, err
}

func (n *node) newPin() vcs.Revision { return cmp.Or(n.unpatched, n.revision) }

// pins reports whether the node changes its project's snapshot.
func (n *node) pins() bool {
	return n.target.Pin && n.active() && !n.Config.Personal && n.revision != "" && n.newPin() != n.Pin && n.WhyFixed() == nil
}

func (w *Writer) fileStage(changes []FileChange) journal.Stage {
	var stage journal.Stage
	gitlinks := map[string]*journal.Gitlinks{}
	for _, change := range changes {
		if project := change.gitlinkIn; project != "" {
			if gitlinks[project] == nil {
				gitlinks[project] = &journal.Gitlinks{Path: w.Place(project), Old: map[string]vcs.Revision{}, New: map[string]vcs.Revision{}}
				stage = append(stage, gitlinks[project])
			}
			link := relpath.Below(change.Path, project)
			gitlinks[project].Old[link], gitlinks[project].New[link] = vcs.Revision(change.Old), vcs.Revision(change.New)
			continue
		}
		now, _ := journal.ReadContent(relpath.OnDisk(w.Dir, change.Path))
		content := func(data []byte) *journal.Content {
			if data == nil {
				return nil
			}
			return &journal.Content{Data: data, Executable: now != nil && now.Executable, Private: now != nil && now.Private}
		}
		write := &journal.Write{Path: w.Place(change.Path), Old: content(change.Old), New: content(change.New)}
		if change.executable != nil && write.New != nil {
			write.New.Executable = *change.executable
		}
		// A link that the user made is replaced like a file, and comes back with undo.
		if now != nil && now.Link != "" {
			write.Old = now
		}
		stage = append(stage, write)
	}
	return stage
}
