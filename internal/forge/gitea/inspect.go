package gitea

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/forge"
)

// An inspection is what has been read of one pull request.
type inspection struct {
	*client
	pr      *forge.PullRequest
	pull    pull
	rules   rules
	reviews []review
	// Without a token, what the server denies says nothing of the user's rights.
	hasToken bool
}

func (c *client) Inspect(ctx context.Context, pr *forge.PullRequest) (standing forge.Standing, _ error) {
	in, err := c.beginInspection(ctx, pr)
	if err != nil {
		return standing, err
	}
	standing.Review, standing.Approvals = sumReviews(in.reviews, in.rules)
	if standing.Conflicts = forge.Undecided; in.pull.IsMergeable && (in.pull.Head.Tip == pr.Tip || !in.pull.Head.hasBranch()) {
		standing.Conflicts = forge.NoConflict
	}
	if standing.Checks, err = in.checks(ctx); err != nil {
		return standing, err
	}
	if standing.Styles, standing.IsBehind, err = in.styles(ctx); err != nil {
		return standing, err
	}
	if standing.IsHeadClosed, err = in.isHeadClosed(ctx); err != nil {
		return standing, err
	}
	standing.Obstacles, err = in.obstacles(ctx)
	return standing, err
}

func (c *client) beginInspection(ctx context.Context, pr *forge.PullRequest) (in inspection, err error) {
	in.client, in.pr = c, pr
	if in.pull, err = c.readPull(ctx, pr.Number); err != nil {
		return in, err
	}
	if in.rules, err = c.rulesOf(ctx, in.pull.Base); err != nil {
		return in, err
	}
	if in.reviews, err = allNumbered[review](ctx, c, c.pullPath(pr.Number)+"/reviews"); err != nil {
		return in, err
	}
	in.hasToken, err = c.rest.HasToken(ctx)
	return in, err
}

// styles leaves out a fast-forward that is not possible, unless there is no other way to merge.
func (in inspection) styles(ctx context.Context) (styles []forge.Style, isBehind bool, err error) {
	settings := in.pull.Base.Repository
	styles = settings.styles()
	mustFastForward := settings.FastForwards && !settings.Merges
	if !in.rules.MustBeUpToDate && !mustFastForward {
		return styles, false, nil
	}
	isBehind, err = in.isBehind(ctx, in.pr)
	if isBehind && !in.rules.MustBeUpToDate && len(styles) > 1 {
		return styles[1:], false, err
	}
	return styles, isBehind, err
}

func (in inspection) isHeadClosed(ctx context.Context) (bool, error) {
	if !in.pull.Head.hasBranch() {
		return true, nil
	}
	if !in.hasToken {
		return false, nil
	}
	head, err := in.branchAt(ctx, in.pull.Head)
	return !head.MayPush, unlessHidden(err)
}
