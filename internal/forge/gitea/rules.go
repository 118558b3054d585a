package gitea

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// A branch has the part of its protection that any reader may see.
type branch struct {
	Approvals      int      `json:"required_approvals"`
	RequiresChecks bool     `json:"enable_status_check"`
	CheckPatterns  []string `json:"status_check_contexts"`
	MayPush        bool     `json:"user_can_push"`
	MayMerge       bool     `json:"user_can_merge"`
	// Protection names the rest. It is empty unless the user is an administrator of the repository.
	Protection string `json:"effective_branch_protection_name"`
}

// A protection is the part that only an administrator may see. Others learn of it when a merge is refused.
type protection struct {
	Name                  string `json:"rule_name"`
	MustBeUpToDate        bool   `json:"block_on_outdated_branch"`
	AwaitsReviewers       bool   `json:"block_on_official_review_requests"`
	IgnoresStaleApprovals bool   `json:"ignore_stale_approvals"`
	FilePatterns          string `json:"protected_file_patterns"`
}

type rules struct {
	branch
	protection
}

func (c *client) branchAt(ctx context.Context, s side) (branch, error) {
	return api.Get[branch](ctx, c.rest, repositoryPath(s.Repository.Name)+"/branches/"+escape(s.Name))
}

func (c *client) rulesOf(ctx context.Context, base side) (found rules, err error) {
	if found.branch, err = c.branchAt(ctx, base); err != nil || found.Protection == "" {
		return found, err
	}
	all, err := api.Get[[]protection](ctx, c.rest, c.path("/branch_protections"))
	for _, p := range all {
		if p.Name == found.Protection {
			found.protection = p
		}
	}
	return found, unlessHidden(err)
}

// unlessHidden drops the failure to read what the user, or their token, may not see.
func unlessHidden(err error) error {
	if api.IsHidden(err) {
		return nil
	}
	return err
}
