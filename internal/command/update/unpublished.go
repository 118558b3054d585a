package update

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// keepUnpublishedPins leaves alone each pin that holds commits which no remote has, as moving it to the
// tip of its branch would drop them from the project. It is for an update that names no component.
func (u *updater) keepUnpublishedPins(ctx context.Context, chosen []*workspace.Component) {
	chosen = slices.DeleteFunc(slices.Clone(chosen), func(c *workspace.Component) bool {
		if c.Repo == nil || c.Pin == "" || !u.targets[c.ID].Pin {
			return true
		}
		unpublished, _ := c.Repo.Unpublished(ctx, c.Pin)
		return unpublished == 0
	})
	for i, warning := range workspace.AskRemotes(ctx, u.w, chosen, pathOf, func(c *workspace.Component) string { return u.whyKept(ctx, c) }) {
		if warning != "" {
			delete(u.targets, chosen[i].ID)
			u.w.Warn(warning)
		}
	}
}

// whyKept returns the warning for a pin that must stay, or "" if the tip holds the pin's changes.
// It is "" too if the remote fails, which the engine reports.
func (u *updater) whyKept(ctx context.Context, c *workspace.Component) string {
	tip, err := u.askTip(ctx, c)
	if tip == "" || err != nil {
		return ""
	}
	own, _ := integrate.UserCommits(ctx, c.Repo, c.Pin, "", tip)
	if len(own) == 0 {
		return ""
	}
	next := "publish first: git scmproj publish"
	if isAhead, _ := c.Repo.Contains(ctx, c.Pin, tip); !isAhead {
		next = "to take the tip as well: " + vcs.At(u.w.FromCwd(c.Path), vcs.MergeCommand(tip)) + " && git scmproj commit -m MESSAGE"
	}
	return c.Path + ": not updated, as its pin holds " + refusal.Count(len(own), "unpublished commit") + "\n" + next +
		"\nor pin the tip alone: git scmproj update " + u.w.PathWord(c.Path)
}
