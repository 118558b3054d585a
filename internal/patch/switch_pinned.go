package patch

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// keepPinnedPatches adds to a switch the patches that the project has pinned on the component's version. The
// tree had them, and a release branch need not.
func (m *move) keepPinnedPatches(ctx context.Context, planned *Switch) error {
	patches := m.SplitPin(ctx).Patches
	if len(patches) == 0 {
		return nil
	}
	if hadThem, err := m.repo.Contains(ctx, m.from.Revision, m.Pin); !hadThem {
		return err
	}
	stack := integrate.Stack{Tip: m.Pin, Given: m.Pin, Pinned: patches, Onto: m.to.Revision}
	carried, err := m.joiner.Carry(ctx, m.session.Workspace.ComponentToJoin(m.Component), stack, false)
	if err != nil {
		return integrate.Advice{
			Clash:  m.Path + " is as it was: the patches that the project has pinned conflict with " + planned.Branch,
			ByHand: m.git("merge", m.lib.Branches[planned.Branch].Short()), Then: "then: " + m.command("patch switch", planned.Patch, "--to", planned.Branch),
		}.Explain(err)
	}
	m.to.Revision = carried.Revision
	return nil
}
