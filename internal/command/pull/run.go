package pull

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// An Outcome says what Run did.
type Outcome struct {
	// Report is nil if nothing was changed.
	Report *Report
	// Complete is set when the root and every component moved. An error is then the patches'.
	Complete    bool
	DroppedPins []workspace.DroppedPin
	// Patches is nil unless the user subscribes to a branch or has a patch.
	Patches *patch.News
	// Released names, when nothing was changed, the user's patches that are released: switching to one may be the cure.
	Released []patch.Notice
}

// Run applies the subscriptions only if all else has moved.
func Run(ctx context.Context, w *engine.Writer, asked vcs.Pull, request engine.Request, patches *patch.Session) (pulled Outcome, err error) {
	if pulled.Report, err = moveAll(ctx, w, asked, request); pulled.Report == nil {
		if ctx.Err() == nil {
			// The pull's own error matters more than one from here.
			pulled.Released, _ = patches.AfterFailedPull(ctx)
		}
		return pulled, err
	}
	survey := pulled.Report.unchanged
	if survey == nil {
		survey, _ = w.Load(ctx, request.Selection)
	}
	if survey != nil {
		pulled.DroppedPins, _ = w.DroppedPins(ctx, survey)
	}
	if pulled.Complete = err == nil; pulled.Complete {
		pulled.Patches, err = patches.AfterPull(ctx)
	}
	return pulled, err
}
