package publish

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// route chooses the branch that takes a revision of a component to its remote.
func (p *publisher) route(ctx context.Context, s *branchPush, c *workspace.Component, revision vcs.Revision) error {
	route, err := p.guide.Route(ctx, c, s.repo, revision)
	s.to, s.first = route.To, route.First
	return err
}

// changeBranches puts the components on the branches that will be pushed. root may be nil.
func (p *publisher) changeBranches(ctx context.Context, pushes []*branchPush, root *branchPush) error {
	var placements []*topics.Placement
	for _, s := range append([]*branchPush{root}, pushes...) {
		if s != nil && s.first != nil {
			placements = append(placements, s.first)
		}
	}
	if err := p.writer.Rebranch(ctx, placements); err != nil {
		return err
	}
	p.report.Branches = placements
	return nil
}
