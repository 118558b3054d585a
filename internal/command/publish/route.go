package publish

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// routePin is route for the push of a pin, unless that would pass a review.
func (p *publisher) routePin(ctx context.Context, s *plannedPush) error {
	pin := s.pin
	if p.isUnderReview(pin.component) {
		s.barred = refusePastReview()
		return nil
	}
	return cmp.Or(p.route(ctx, s, pin.component, pin.Pin), p.checkKeptBack(ctx, s), p.checkSubmodules(ctx, pin.Path, pin.repo, pin.Pin))
}

// route chooses the branch that takes a revision of a component to its remote.
func (p *publisher) route(ctx context.Context, s *plannedPush, c *workspace.Component, revision vcs.Revision) error {
	if _, err := p.pushURL(ctx, c); err != nil {
		return err
	}
	if err := p.useNamedRemote(ctx, s, c.Name); err != nil {
		return err
	}
	route, err := p.guide.Route(ctx, c, s.repo, revision)
	if s.to, s.first = route.To, route.First; err != nil {
		return err
	}
	return p.applyPushURL(ctx, s, c)
}

// routeRoot is route for the branch that the root is on.
func (p *publisher) routeRoot(ctx context.Context, s *plannedPush, revision vcs.Revision) (err error) {
	if err := p.useNamedRemote(ctx, s, p.w.ID.Name()); err != nil {
		return err
	}
	if s.to, err = vcs.PublisherOf(s.repo).Destination(ctx, revision); err != nil {
		return err
	}
	return p.applyPushURL(ctx, s, nil)
}

// changeBranches puts the components on the branches that will be pushed, and gives them their remotes. root may be nil.
func (p *publisher) changeBranches(ctx context.Context, pushes []*plannedPush, root *plannedPush) error {
	pushes = append([]*plannedPush{root}, pushes...)
	if err := p.addRemotes(ctx, pushes); err != nil {
		return err
	}
	var placements []*topics.Placement
	for _, s := range pushes {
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
