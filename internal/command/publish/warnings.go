package publish

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// warnOfEarlier warns of each unpublished commit before the tip that pins what its remote lacks.
func (p *publisher) warnOfEarlier(ctx context.Context) {
	for _, pin := range p.report.Pins {
		for _, earlier := range p.missingEarlier(ctx, pin) {
			commit := pin.earlier[earlier]
			p.w.Warn(fmt.Sprintf("%s: the earlier commit %s %q pins %s, which its remote does not have\nnobody else can check out that commit",
				pin.Path, commit.Revision.Short(), commit.Subject, earlier.Short()))
		}
	}
}

// missingEarlier lists the component's earlier pins that its remote lacks, and will not get with this pin.
func (p *publisher) missingEarlier(ctx context.Context, pin *AskedPin) []vcs.Revision {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(pin.earlier)), func(earlier vcs.Revision) bool {
		if pin.State != Published && pin.State != Unpublished || pin.answer.Reached[earlier] || p.followedOnly {
			return true
		}
		return vcs.Reaches(ctx, pin.repo, pin.Pin, earlier)
	})
}

// hasBrokenCommits reports whether a project's push holds a commit that nobody else can check out. No tag
// may go along then, as it could name that commit.
func (p *publisher) hasBrokenCommits(ctx context.Context, s *plannedPush) bool {
	project := p.idOf(s)
	return slices.ContainsFunc(p.report.Pins, func(pin *AskedPin) bool {
		return pin.component.ID.Parent() == project && len(p.missingEarlier(ctx, pin)) > 0
	})
}

// warnOfUncommitted points out the work that the user may take to be part of what is published.
func (p *publisher) warnOfUncommitted(ctx context.Context) {
	for _, project := range p.survey.Projects() {
		if project.Repo == nil {
			continue
		}
		committed, err := project.CommittedPins(ctx)
		if err != nil {
			continue
		}
		for _, c := range project.Components {
			if c.Floats() {
				p.warnOfLeftTopic(ctx, c)
			}
			if c.Floats() || c.Config.Personal {
				continue
			}
			if c.Pin != committed[c.Name] {
				p.w.Warn(c.Path + ": its new pin is not committed, and so is left out\nto include it: git scmproj commit -m MESSAGE")
			} else if count := unpinnedCommits(ctx, c); count > 0 && c.Carries() {
				p.w.Warn(c.Path + ": it has " + refusal.Count(count, "commit") + " on top of its patches\n" + p.w.AdviseCarrying(c))
			} else if count > 0 {
				p.w.Warn(c.Path + ": no pin holds its last " + refusal.Count(count, "unpublished commit") + "\nto pin it: " + p.commitCommand(c))
			}
		}
	}
}

// warnOfLeftTopic points out the topic's work in a component that floats, if another tool has taken the tree off it.
func (p *publisher) warnOfLeftTopic(ctx context.Context, c *workspace.Component) {
	topic := p.guide.Topic()
	if c.Repo == nil || topic == "" {
		return
	}
	branches, _ := git.BranchesOf(ctx, c.Repo, c.Source)
	if at, _ := c.Repo.Position(ctx); branches.Local[topic] == "" || at.Branch == topic {
		return
	}
	if count, _ := c.Repo.Unpublished(ctx, branches.Local[topic]); count > 0 {
		p.w.Warn(c.Path + ": its branch " + topic + ", with " + refusal.Count(count, "unpublished commit") + ", is not checked out, and so is left out\n" +
			"to include it: git scmproj switch " + refusal.Word(topic) + " && git scmproj publish")
	}
}

func unpinnedCommits(ctx context.Context, c *workspace.Component) int {
	if c.Repo == nil || c.WantedBy == workspace.ByLocal {
		return 0
	}
	at, err := c.Repo.Position(ctx)
	if err != nil || at.Revision == c.Pin || at.Revision == "" {
		return 0
	}
	unpublished, _ := c.Repo.Unpublished(ctx, at.Revision)
	if unpublished == 0 || c.Pin == "" {
		return unpublished
	}
	beyond, _ := c.Repo.Log(ctx, at.Revision, c.Pin)
	return min(unpublished, len(beyond))
}

// commitCommand returns the command that pins c. It names c if an override or a subscription moved it,
// as commit keeps the old pin otherwise.
func (p *publisher) commitCommand(c *workspace.Component) string {
	if baseline, _ := state.ReadBaseline(c.Repo.ControlDir()); baseline.Override {
		return "git scmproj commit -m MESSAGE " + p.w.PathWord(c.Path)
	}
	return "git scmproj commit -m MESSAGE"
}
