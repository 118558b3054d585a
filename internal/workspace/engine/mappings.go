package engine

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// A mapping is a link or a copy, with places for its two ends.
type mapping struct {
	source, dest string
	// link is the link's target, and empty for a copy.
	link string
	// index is set for the copy that newt reads, and is its content. newt writes there too.
	index []byte
	at    meta.Position
}

// findLinks fills in the node's links from its tree as that will be.
func (p *planner) findLinks(ctx context.Context, n *node) (err error) {
	if p.downloadOnly {
		return nil
	}
	p.noteTrueCopies(n.Component, n.tree.repo)
	var notes []string
	n.links, notes, err = n.Links(ctx, n.tree.repo, n.impact.Changed)
	for _, note := range notes {
		p.reader.Note(note)
	}
	return err
}

func (p *planner) noteTrueCopies(c *workspace.Component, repo vcs.Repository) {
	copies := p.TrueCopies(c, repo.Dir())
	p.matching.Lock()
	defer p.matching.Unlock()
	maps.Copy(p.trueCopies, copies)
}

func (n *node) mappings() []mapping {
	links := n.links
	if links == nil {
		// A dry run may have no tree to match wildcards in.
		links = slices.DeleteFunc(slices.Clone(n.Config.Links), meta.Mapping.HasWildcard)
	}
	var mappings []mapping
	for i, m := range slices.Concat(links, n.Config.Copies) {
		source, dest := path.Join(n.place, m.Source), path.Join(n.projectPlace(), m.Dest)
		mappings = append(mappings, mapping{source: source, dest: dest, at: m.At})
		if i < len(links) {
			mappings[i].link = relpath.Between(path.Dir(dest), source)
		}
	}
	if n.NewtIndex != nil {
		source, dest := path.Join(n.projectPlace(), newtindex.Kept(n.Name)), path.Join(n.projectPlace(), newtindex.Placed(n.Name))
		mappings = append(mappings, mapping{source: source, dest: dest, index: n.NewtIndex, at: n.Config.At})
	}
	return mappings
}

// isRemapped reports whether the links and copies of this owner are decided anew.
func (l *layout) isRemapped(owner workspace.ID) bool {
	if n := l.nodes[owner]; n != nil {
		return n.active()
	}
	return l.isDropped(&tree{owner: owner}) && !slices.ContainsFunc(l.treesOf[owner], func(t *tree) bool {
		return l.final[t.place] == t && t.match == nil
	})
}

// clearLinks plans the removal of the links and copies that are no longer wanted as they are, or lie
// where trees are rearranged. One that the user has changed is theirs, and stays, as does whatever
// lies behind a link that has taken the place of its directory.
func (l *layout) clearLinks(disturbed map[string]bool) {
	site, made := l.Site(), l.inventory.With(l.trueCopies)
	type claim struct {
		owner      workspace.ID
		dest, link string
	}
	isWanted := map[claim]bool{}
	for _, n := range l.order {
		for _, m := range n.mappings() {
			isWanted[claim{n.ID, m.dest, m.link}] = true
		}
	}
	for _, place := range slices.Sorted(maps.Keys(made)) {
		item := made[place]
		if item.IsTree() || !relpath.Within(place, l.RootPlace) || !l.isRemapped(item.Owner) {
			continue
		}
		if isWanted[claim{item.Owner, place, item.Link}] && !isDisturbed(disturbed, place) {
			continue
		}
		name := relpath.OnDisk(l.Top, place)
		if content, err := site.Content(place); err == nil && content.Item(item.Owner) == item {
			l.unlinks, l.cleared[name] = append(l.unlinks, &journal.Write{Path: place, Old: content}), true
		}
	}
}

// A mappingPlan holds the steps that write links and copies, and the inventory's items for them.
type mappingPlan struct {
	rescues, writes journal.Stage
	items           state.Inventory
}

// A scene is the workspace with every tree in its place, which links and copies are planned from.
type scene interface {
	// shows reports whether the other methods can answer for place.
	shows(place string) bool
	checkWay(place string, at meta.Position) error
	has(place string) bool
	isCopyable(place string) bool
	content(place string) (*journal.Content, error)
}

// A diskScene is read once the trees have moved, so that a copy gets what filters made of its source.
type diskScene struct{ *layout }

func (diskScene) shows(string) bool { return true }

func (s diskScene) checkWay(place string, at meta.Position) error { return s.checkWayOnDisk(place, at) }

func (s diskScene) has(place string) bool { return files.Exists(relpath.OnDisk(s.Top, place)) }

func (s diskScene) isCopyable(place string) bool { return isCopyable(relpath.OnDisk(s.Top, place)) }

func (s diskScene) content(place string) (*journal.Content, error) {
	return journal.ReadContent(relpath.OnDisk(s.Top, place))
}

func isCopyable(name string) bool {
	info, err := os.Lstat(name)
	return err == nil && info.Mode().IsRegular() && info.Size() <= meta.MaxFileSize
}

func (l *layout) planMappings(s scene) (*mappingPlan, journal.StageError) {
	plan := &mappingPlan{items: state.Inventory{}}
	var failed journal.StageError
	for _, n := range l.order {
		if !n.active() {
			continue
		}
		for _, m := range n.mappings() {
			if err := l.planMapping(s, n, m, plan); err != nil {
				failed = append(failed, journal.StepError{Step: &journal.Write{Path: n.place}, Err: err})
			}
		}
	}
	return plan, failed
}

func (l *layout) planMapping(s scene, n *node, m mapping, plan *mappingPlan) error {
	if !s.shows(m.dest) || m.link == "" && !s.shows(m.source) {
		return nil
	}
	wanted, err := l.mappedContent(s, m)
	if err != nil {
		return err
	}
	dest, item, was := l.PathOf(m.dest), wanted.Item(n.ID), cmp.Or(l.trueCopies[m.dest], l.inventory[m.dest])
	if _, isTaken := plan.items[m.dest]; isTaken || l.final[m.dest] != nil {
		return &meta.Problem{At: m.at, Cause: dest + " is already the place of another link, copy or component"}
	}
	plan.items[m.dest] = item
	for dir := range relpath.Parents(relpath.Below(m.dest, n.projectPlace())) {
		if dir == "." {
			break
		}
		place := path.Join(n.projectPlace(), dir)
		if above, _ := s.content(place); above != nil && above.Link == "" {
			return &meta.Problem{At: m.at, Cause: l.PathOf(place) + " is a file, so it cannot hold " + dest, Fix: "move it away, or choose another place"}
		}
	}
	found, err := s.content(m.dest)
	if err != nil {
		return &meta.Problem{At: m.at, Cause: dest + " is a directory", Fix: "move it away, then run this command again"}
	}
	write := &journal.Write{Path: m.dest, Old: found, New: wanted}
	switch {
	case found.Item(n.ID) == item:
	case found == nil, found.Item(was.Owner) == was:
		plan.writes = append(plan.writes, write)
	case was == item && m.index == nil:
		// The user has changed it, and there is nothing new to put there.
	case l.request.Force, m.index != nil:
		slot := state.NewSlot(state.Saved, n.ID)
		write.Old = nil
		plan.rescues, plan.writes = append(plan.rescues, &journal.MoveOut{Path: m.dest, Slot: slot}), append(plan.writes, write)
		l.Warn(fmt.Sprintf("your %s %s saved as %s", dest, l.request.is(), relpath.Between(l.Cwd, l.State.SlotPath(slot))))
	default:
		return &meta.Problem{At: m.at, Cause: "your " + dest + " would be overwritten", Fix: "move it away" + l.orForce()}
	}
	return nil
}

func (l *layout) mappedContent(s scene, m mapping) (*journal.Content, error) {
	for _, place := range []string{m.source, path.Dir(m.dest)} {
		if err := s.checkWay(place, m.at); err != nil {
			return nil, err
		}
	}
	if m.index != nil {
		return &journal.Content{Data: m.index}, nil
	}
	if m.link != "" {
		if s.shows(m.source) && !s.has(m.source) {
			l.reader.Note(m.at.String() + ": the link leads nowhere: there is no " + l.PathOf(m.source))
		}
		return &journal.Content{Link: m.link}, nil
	}
	if !s.isCopyable(m.source) {
		return nil, &meta.Problem{At: m.at, Cause: l.PathOf(m.source) + " is not a file of at most 16 MiB", Fix: "correct the copy's source, or use a link"}
	}
	return s.content(m.source)
}
