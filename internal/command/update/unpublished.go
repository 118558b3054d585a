package update

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/integrate"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// spareUnpublished takes out of an update of everything each pin that holds commits which no remote has.
// The tip of its branch would drop those from the project.
func (u *updater) spareUnpublished(ctx context.Context, chosen []*workspace.Component) {
	chosen = slices.DeleteFunc(slices.Clone(chosen), func(c *workspace.Component) bool {
		if c.Repo == nil || c.Pin == "" || !u.targets[c.ID].Pin {
			return true
		}
		unpublished, _ := c.Repo.Unpublished(ctx, c.Pin)
		return unpublished == 0
	})
	for i, warning := range workspace.AskRemotes(u.w, chosen, pathOf, func(c *workspace.Component) string { return u.whySpared(ctx, c) }) {
		if warning != "" {
			delete(u.targets, chosen[i].ID)
			u.w.Warn(warning)
		}
	}
}

// whySpared is empty where the tip holds the pin's changes, and where the remote fails, as the engine reports that.
func (u *updater) whySpared(ctx context.Context, c *workspace.Component) string {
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
		next = "to take the tip as well: (" + vcs.InDir(u.w.FromCwd(c.Path), vcs.MergeCommand(tip)) + ") && git scmproj commit -m MESSAGE"
	}
	return c.Path + ": not updated, as its pin holds " + refusal.Count(len(own), "unpublished commit") + "\n" + next +
		"\nor pin the tip alone: git scmproj update " + refusal.Word(u.w.FromCwd(c.Path))
}
