package update

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// keepOwnPins leaves alone each pin that holds commits which no remote has, or which are the root's topic's, as a
// hotfix on a release branch is. Moving it to the tip of its branch would drop them from the project. It is for
// an update that names no component.
func (u *updater) keepOwnPins(ctx context.Context, chosen []*workspace.Component) {
	topic := topics.New(ctx, u.w, topics.Options{}).Topic()
	chosen = slices.DeleteFunc(slices.Clone(chosen), func(c *workspace.Component) bool {
		if c.Repo == nil || c.Pin == "" || !u.targets[c.ID].Pin {
			return true
		}
		unpublished, _ := c.Repo.Unpublished(ctx, c.Pin)
		tip, _ := c.Repo.Tip(ctx, c.Source)
		return unpublished == 0 && (topic == "" || vcs.Reaches(ctx, c.Repo, tip, c.Pin))
	})
	for i, warning := range workspace.AskRemotes(ctx, u.w, chosen, pathOf, func(c *workspace.Component) string { return u.whyKept(ctx, c, topic) }) {
		if warning != "" {
			delete(u.targets, chosen[i].ID)
			u.w.Warn(warning)
		}
	}
}

// whyKept returns the warning for a pin that must stay, or "" if the tip holds the pin's changes.
// It is "" too if the remote fails, which the engine reports.
func (u *updater) whyKept(ctx context.Context, c *workspace.Component, topic string) string {
	tip, err := u.askTip(ctx, c)
	if tip == "" || err != nil {
		return ""
	}
	own, _ := integrate.UserCommits(ctx, c.Repo, c.Pin, "", tip)
	if unpublished, _ := c.Repo.Unpublished(ctx, c.Pin); len(own) == 0 || unpublished == 0 {
		return u.whyKeptForTopic(ctx, c, tip, topic)
	}
	next := "publish first: git scmproj publish"
	if !vcs.Reaches(ctx, c.Repo, c.Pin, tip) {
		next = "to take the tip as well: " + vcs.At(u.w.FromCwd(c.Path), vcs.MergeCommand(tip)) + " && git scmproj commit -m MESSAGE"
	}
	return c.Path + ": not updated, as its pin holds " + refusal.Count(len(own), "unpublished commit") + "\n" + next +
		"\nor pin the tip alone: git scmproj update " + u.w.PathWord(c.Path)
}

// whyKeptForTopic keeps even a fix that the tip has a copy of: the rest of the tip is not what a release is for.
func (u *updater) whyKeptForTopic(ctx context.Context, c *workspace.Component, tip vcs.Revision, topic string) string {
	if topic == "" {
		return ""
	}
	own, _ := c.Repo.Log(ctx, c.Pin, tip)
	if len(own) == 0 || vcs.IsInDoubt(ctx, c.Repo, tip, c.Pin) {
		return ""
	}
	return c.Path + ": not updated, as on " + topic + " its pin holds " + refusal.Count(len(own), "commit") + " that its branch lacks" +
		"\nto pin the tip all the same: git scmproj update " + u.w.PathWord(c.Path)
}

func (u *updater) askTip(ctx context.Context, c *workspace.Component) (vcs.Revision, error) {
	if err := u.w.CheckURL(ctx, c); err != nil {
		return "", err
	}
	answer, err := vcs.PublisherOf(c.Repo).Ask(ctx, vcs.Question{Of: c.Source})
	if err != nil {
		return "", err
	}
	return answer.Tip, nil
}
