package patch

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// keepPinnedPatches adds to a switch the patches that the project has pinned on the component's version, but
// for those in own, which follow. The tree had them, and a release branch need not.
func (m *move) keepPinnedPatches(ctx context.Context, own []vcs.Revision) error {
	patches := slices.DeleteFunc(m.SplitPin(ctx).Patches, func(id vcs.Revision) bool { return slices.Contains(own, id) })
	if len(patches) == 0 {
		return nil
	}
	if hadThem, err := m.repo.Contains(ctx, m.from.Revision, m.Pin); !hadThem {
		return err
	}
	stack := integrate.Stack{Tip: m.Pin, Given: m.Pin, Pinned: patches, Onto: m.to.Revision}
	carried, err := m.joiner.Carry(ctx, m.session.Workspace.ComponentToJoin(m.Component), stack, false)
	m.to.Revision = carried.Revision
	return err
}

// lacksVersion reports whether a release branch lacks the version that the project has for the component.
func (c *component) lacksVersion(ctx context.Context, branch string) bool {
	version := c.SplitPin(ctx).Base
	if version == "" {
		return false
	}
	has, err := c.repo.Contains(ctx, c.lib.Branches[branch], version)
	return !has && err == nil
}

// warnOfReverted names each patch on the component's version that the move takes back, as a merge does of a
// branch that has applied and reverted it.
func (m *move) warnOfReverted(ctx context.Context) error {
	split := m.SplitPin(ctx)
	if split.Base == "" {
		return nil
	}
	held, err := ledger.HeldPatches(m.repo)
	if err != nil {
		return err
	}
	sorted, err := integrate.SortPatches(ctx, m.repo, integrate.Stack{Tip: m.from.Revision, Given: m.Pin, Pinned: split.Patches, Onto: split.Base, Held: held})
	if err != nil {
		return err
	}
	for _, id := range sorted.Kept {
		parents, err := m.repo.Parents(ctx, id)
		if len(parents) == 0 {
			return err
		}
		isGone, err := m.repo.HoldsChange(ctx, m.to.Revision, id, parents[0])
		if err != nil {
			return err
		}
		if wasGone, _ := m.repo.HoldsChange(ctx, m.from.Revision, id, parents[0]); isGone && !wasGone {
			m.session.Warn(m.label() + ": a branch that you subscribe to reverts your patch " + integrate.NamePatches(ctx, m.repo, []vcs.Revision{id}) +
				"\nto have it again: " + m.git("cherry-pick", id.Short()))
		}
	}
	return nil
}
