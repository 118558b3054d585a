package engine

import (
	"context"
	"path"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A nested submodule is a component before a conversion, and a part of its parent after it. So it is parked
// by itself on one side and inside its parent on the other, and may have to return on either.

// unparkWithParent takes up a submodule that was parked inside its parent.
func (p *planner) unparkWithParent(ctx context.Context, n *node) (bool, error) {
	outer := n.parent.tree
	if n.Project.Kind != workspace.Submodules || outer == nil || outer.slot == "" {
		return false, nil
	}
	slot := state.Slot(path.Join(string(outer.slot), n.Config.Path))
	if !files.Exists(p.State.SlotPath(slot+"/.git")) || p.StateDoor().Check(string(slot)+"/.git") != nil {
		return false, nil
	}
	t, err := p.openTree(ctx, p.State.SlotPath(slot))
	if t == nil || err != nil {
		return false, err
	}
	t.owner, t.slot, t.isInParent, t.match = n.ID, slot, true, n
	n.tree, n.kind = t, Returned
	return true, t.inferBaseline(ctx, n.Component, t.at.Revision)
}

// completeReturn gives a tree that has just returned the submodules that were parked apart from it, unless they
// return as components.
func (a *applier) completeReturn(ctx context.Context, place string) error {
	t, count := a.final[place], len(a.returned)
	// A sparse tree may lack a submodule on purpose, and was not parked as one itself.
	if t.slot == "" || t.fresh || len(t.baseline.Sparse) > 0 {
		return nil
	}
	if err := a.returnSubmodules(ctx, t.owner, place); err != nil || len(a.returned) == count || t.match.move == nil {
		return err
	}
	// The tree's move was planned without them.
	repo, err := a.Site().Open(place)
	if err != nil {
		return err
	}
	fresh, _, err := repo.Prepare(ctx, t.match.move.Goal())
	t.match.move.Inner, t.match.move.InnerRescues = fresh.Inner, fresh.InnerRescues
	return err
}

func (a *applier) returnSubmodules(ctx context.Context, id workspace.ID, place string) error {
	repo, _ := a.Site().Open(place)
	super := vcs.SuperprojectOf(repo)
	if super == nil {
		return nil
	}
	at, err := repo.Position(ctx)
	if err != nil {
		return err
	}
	// Most trees have no .gitmodules.
	links, _ := super.Gitlinks(ctx, at.Revision)
	for _, link := range links {
		inner := path.Join(place, link.Path)
		if !state.IsPlace(link.Path) || a.final[inner] != nil || a.Site().Door().Check(inner) != nil || files.Exists(a.Site().Path(inner)) {
			continue
		}
		if err := a.returnSubmodule(ctx, id.Child(link.Name), inner, link.Revision); err != nil {
			return err
		}
	}
	return nil
}

func (a *applier) returnSubmodule(ctx context.Context, id workspace.ID, place string, gitlink vcs.Revision) error {
	slots, err := a.planner.parked()
	if err != nil {
		return err
	}
	for _, slot := range slots.Of(id) {
		// One at another commit would show as a change of its parent.
		if t, _ := a.openTree(ctx, a.State.SlotPath(slot)); t == nil || t.at.Revision != gitlink || a.nodes[id].active() {
			continue
		}
		if err := a.run(ctx, journal.Stage{&journal.MoveIn{Slot: slot, Path: place}}); err != nil {
			return err
		}
		a.returned[place] = state.Item{Owner: id}
		return a.returnSubmodules(ctx, id, place)
	}
	// Without its directory, git would take it for deleted.
	return a.Site().Door().MkdirAll(place)
}
