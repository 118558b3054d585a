package patch

import (
	"context"
	"slices"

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
