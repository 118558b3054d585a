package github

import (
	"context"
	"net/http"
	"net/url"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// facts are the answers that a Standing is made of.
type facts struct {
	hasToken   bool
	repository repository
	rules      rules
	reviews    reviews
	verdict    verdict
	checks     []forge.Check
	// lacksBase is looked up only if a ruleset cares.
	lacksBase bool
	pull      pull
}

func (c *client) Inspect(ctx context.Context, pr *forge.PullRequest) (forge.Standing, error) {
	known, err := c.gather(ctx, pr)
	if err != nil {
		return forge.Standing{}, err
	}
	standing := known.standing(pr)
	standing.IsHeadClosed, err = c.isHeadClosed(ctx, known)
	return standing, err
}

// gather asks for one thing at a time, since GitHub counts parallel requests against a limit of their own.
func (c *client) gather(ctx context.Context, pr *forge.PullRequest) (f facts, err error) {
	if f.repository, err = c.readRepository(ctx, c.repository); err != nil {
		return f, err
	}
	if f.rules, err = c.readRules(ctx, pr.Base); err != nil {
		return f, err
	}
	if f.reviews, err = c.readReviews(ctx, pr.Number); err != nil {
		return f, err
	}
	if f.checks, err = c.readChecks(ctx, pr.Tip, f.rules.checks); err != nil {
		return f, err
	}
	if f.rules.mustBeUpToDate {
		if f.lacksBase, err = c.lacksBase(ctx, pr); err != nil {
			return f, err
		}
	}
	if f.hasToken, err = c.rest.HasToken(ctx); err != nil {
		return f, err
	}
	// GraphQL answers no stranger, not even about a public repository.
	if f.hasToken {
		// An older server lacks some of the fields. The pull request's own state then still says if it is blocked.
		f.verdict, err = c.readVerdict(ctx, pr.Number)
		if err != nil && !api.IsHidden(err) && !api.HasStatus(err, http.StatusUnprocessableEntity) {
			return f, err
		}
	}
	// This comes last, or a check that passes meanwhile would leave "blocked" without a cause.
	f.pull, err = c.readPull(ctx, pr.Number)
	return f, err
}

func (c *client) lacksBase(ctx context.Context, pr *forge.PullRequest) (bool, error) {
	type comparison struct {
		BehindBy int `json:"behind_by"`
	}
	got, err := api.Get[comparison](ctx, c.rest, c.path("/compare/"+url.PathEscape(pr.Base+"..."+string(pr.Tip))+"?per_page=1"))
	return got.BehindBy > 0, err
}

func (c *client) isHeadClosed(ctx context.Context, f facts) (bool, error) {
	switch {
	case f.pull.Head.Repo.FullName == "":
		return true, nil
	case !f.pull.isFromFork():
		return f.repository.isReadOnly(), nil
	case !f.hasToken, f.pull.MaintainerCanModify && !f.repository.isReadOnly():
		return false, nil
	}
	fork, err := c.readRepository(ctx, f.pull.Head.Repo.FullName)
	if api.IsHidden(err) {
		return true, nil
	}
	return fork.isReadOnly(), err
}
