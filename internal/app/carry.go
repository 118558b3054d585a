package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/carry"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// CarryPatches writes the user's commits in a component as patch files of the project.
func (a *App) CarryPatches(ctx context.Context, options carry.Options) (*carry.Report, error) {
	return change(ctx, a, requiring(a.Open, "patch carry", ""), "patch carry", func(w *engine.Writer) (*carry.Report, error) {
		return carry.Run(ctx, w, options, a.request())
	})
}
