package update

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A PinnedBy reads a project's imported manifests. Its result names the one that pins a component, or gives "".
type PinnedBy func(context.Context, *workspace.Workspace, *workspace.Project) (func(component string) string, error)

// leaveImportedPins keeps an update that names no component away from the pins that an imported manifest gives.
// Its authors chose those commits to work together, and the tips of the branches need not.
func (u *updater) leaveImportedPins(ctx context.Context, options Options) error {
	// A pin that has landed keeps its content, so that is no new choice.
	if len(u.named) > 0 || options.Landed || len(u.survey.Root.Config.Imports) == 0 {
		return nil
	}
	pinnedBy, err := options.PinnedBy(ctx, u.w, u.survey.Root)
	if err != nil {
		return err
	}
	imported, paths := map[workspace.ID]bool{}, map[string][]string{}
	for _, c := range u.chosen() {
		if manifest := pinnedBy(c.Name); manifest != "" && c.WantedBy == workspace.BySnapshot {
			imported[c.ID], paths[manifest] = true, append(paths[manifest], c.Path)
		}
	}
	u.imported = imported
	for _, manifest := range slices.Sorted(maps.Keys(paths)) {
		u.w.Warn("not updated, as " + manifest + " gives the pin: " + refusal.List(paths[manifest]) +
			"\nchange it there and import it again, or move one all the same: git scmproj update " + u.w.PathWord(paths[manifest][0]))
	}
	return nil
}
