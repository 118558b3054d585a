package publish

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/tagging"
)

// A tagPlan holds the pushes for one tag of the root.
type tagPlan struct {
	name string
	// components has the outer ones first. root is nil if its remote has the tag.
	components []*plannedPush
	root       *plannedPush
}

// runWithTags pushes the root's branch if that has news, and then each tag. All tags are checked before the first goes.
func (p *publisher) runWithTags(ctx context.Context) (*Report, error) {
	root, err := tagging.RootOf(p.w)
	if err != nil {
		return nil, err
	}
	at, err := root.Position(ctx)
	if err != nil {
		return nil, err
	}
	if news, _ := root.Unpublished(ctx, at.Revision); news > 0 && at.Branch != "" && !p.isRootUnderReview() {
		if report, err := p.pushBranches(ctx); err != nil {
			return report, err
		}
	}
	plans, err := (&tagPlanner{publisher: p, root: root}).planAll(ctx)
	if err != nil {
		return p.report, err
	}
	if err := p.addRemotes(ctx, onePerRepository(plans)); err != nil {
		return p.report, err
	}
	for _, plan := range plans {
		err := p.pushAll(ctx, plan.components, plan.root)
		if refused, ok := errors.AsType[*refusal.Error](err); ok {
			refused.Summary, refused.Next = "the tag "+plan.name+" is not published", "Publishing again does what is left."
		}
		if err != nil {
			return p.report, err
		}
	}
	return p.report, nil
}

func onePerRepository(plans []*tagPlan) []*plannedPush {
	byDir := map[string]*plannedPush{}
	for _, plan := range plans {
		for _, s := range append([]*plannedPush{plan.root}, plan.components...) {
			if s != nil {
				byDir[s.repo.Dir()] = s
			}
		}
	}
	return slices.Collect(maps.Values(byDir))
}
