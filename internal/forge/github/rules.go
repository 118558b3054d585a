package github

import (
	"context"
	"net/url"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// rules sum up a branch's rulesets and what anyone may see of its protection, whether or not the user is exempt.
type rules struct {
	checks                   []string
	approvals                int
	barredStyles             []forge.Style
	mustBeUpToDate, hasQueue bool
}

type branch struct {
	Protection struct {
		Checks struct {
			Enforcement string   `json:"enforcement_level"`
			Contexts    []string `json:"contexts"`
		} `json:"required_status_checks"`
	} `json:"protection"`
}

type rule struct {
	Type       string `json:"type"`
	Parameters struct {
		Approvals int           `json:"required_approving_review_count"`
		Styles    []forge.Style `json:"allowed_merge_methods"`
		IsStrict  bool          `json:"strict_required_status_checks_policy"`
		Checks    []struct {
			Context string `json:"context"`
		} `json:"required_status_checks"`
	} `json:"parameters"`
}

func (c *client) readRules(ctx context.Context, base string) (all rules, _ error) {
	protected, err := api.Get[branch](ctx, c.rest, c.path("/branches/"+url.PathEscape(base)))
	if err != nil {
		return all, err
	}
	if checks := protected.Protection.Checks; checks.Enforcement != "off" {
		all.checks = checks.Contexts
	}
	listed, err := api.All[rule](ctx, c.rest, c.path("/rules/branches/"+url.PathEscape(base)+"?per_page=100"))
	// An old server has no rulesets, nor has a private repository on the free plan.
	if err != nil && !api.IsHidden(err) {
		return all, err
	}
	for _, one := range listed {
		all.add(one)
	}
	return all, nil
}

func (r *rules) add(one rule) {
	switch given := one.Parameters; one.Type {
	case "merge_queue":
		r.hasQueue = true
	case "required_linear_history":
		r.barredStyles = append(r.barredStyles, forge.MergeCommit)
	case "required_status_checks":
		for _, check := range given.Checks {
			r.checks = append(r.checks, check.Context)
		}
		// Without a check, GitHub ignores the policy.
		r.mustBeUpToDate = r.mustBeUpToDate || given.IsStrict && len(given.Checks) > 0
	case "pull_request":
		r.approvals = max(r.approvals, given.Approvals)
		for _, style := range forge.Styles() {
			if len(given.Styles) > 0 && !slices.Contains(given.Styles, style) {
				r.barredStyles = append(r.barredStyles, style)
			}
		}
	}
}
