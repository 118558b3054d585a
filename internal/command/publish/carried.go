package publish

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// checkPatches refuses a pin whose carried patches do not apply, as nobody could check it out.
func (a *pinAsker) checkPatches(ctx context.Context, pin *AskedPin) error {
	c := pin.component
	if !c.Carries() || pin.repo == nil {
		return nil
	}
	files, err := c.PatchFiles(ctx)
	if err != nil {
		return err
	}
	today, word := a.revisions.Today(c.ID), a.w.PathWord(c.Path)
	if len(files) == 0 && today != nil {
		if onDisk, _ := today.PatchFiles(ctx); len(onDisk) > 0 && !isTracked(ctx, today, onDisk[0]) {
			a.w.Warn(c.Path + ": its patch files are not committed, and so are left out\nto include them: git scmproj commit -m MESSAGE")
		}
	}
	_, err = workspace.Carried(ctx, pin.repo, pin.Pin, workspace.PatchesIn(files))
	if _, isUnfit := errors.AsType[*vcs.UnfitError](err); !isUnfit {
		// A pin that is not here has its own refusal.
		return nil
	}
	next := "for the way to fix it: git scmproj checkout " + word
	if today != nil && !today.Carries() {
		next = "have the patches here again: git scmproj override --unset " + word + " " + meta.CarryPatchesKey + "\nthen, " + next
	}
	return refusal.New(err.Error(), next)
}

func isTracked(ctx context.Context, c *workspace.Component, file workspace.PatchFile) bool {
	if c.Project.Repo == nil {
		return true
	}
	is, _ := c.Project.Repo.Tracks(ctx, relpath.Below(file.Path, c.Project.Path))
	return is
}
