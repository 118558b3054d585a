package forges

import (
	"errors"
	"net/http"

	"github.com/scmproj/git-scmproj/internal/forge"
)

func (g *giteaServer) Configure(repository string, rules Rules) error {
	type protection struct {
		Name               string   `json:"rule_name"`
		Approvals          int      `json:"required_approvals"`
		DismissesApprovals bool     `json:"dismiss_stale_approvals"`
		HasChecks          bool     `json:"enable_status_check"`
		Checks             []string `json:"status_check_contexts"`
		MustBeUpToDate     bool     `json:"block_on_outdated_branch"`
		HeedsRejections    bool     `json:"block_on_rejected_reviews"`
	}
	if err := g.setOptions(repository, rules); err != nil {
		return err
	}
	path := "/repos/" + repository + "/branch_protections"
	err := g.send(giteaCall{giteaAdmin, http.MethodDelete, path + "/main"})
	if refused, ok := errors.AsType[*giteaRefusal](err); err != nil && (!ok || refused.status != http.StatusNotFound) {
		return err
	}
	if !rules.protects() {
		return nil
	}
	return giteaSend(g, giteaCall{giteaAdmin, http.MethodPost, path}, protection{
		Name: "main", Approvals: rules.Approvals, DismissesApprovals: rules.DismissesApprovals, HeedsRejections: rules.Approvals > 0,
		HasChecks: len(rules.RequiredChecks) > 0, Checks: rules.RequiredChecks, MustBeUpToDate: rules.MustBeUpToDate,
	})
}

func (g *giteaServer) setOptions(repository string, rules Rules) error {
	type options struct {
		IsPrivate bool `json:"private"`
		// Gitea reads the others only if this is set.
		HasPullRequests bool `json:"has_pull_requests"`
		Merges          bool `json:"allow_merge_commits"`
		FastForwards    bool `json:"allow_fast_forward_only_merge"`
		Squashes        bool `json:"allow_squash_merge"`
		Rebases         bool `json:"allow_rebase"`
		RebasesToMerge  bool `json:"allow_rebase_explicit"`
		DeletesBranches bool `json:"default_delete_branch_after_merge"`
	}
	return giteaSend(g, giteaCall{giteaAdmin, http.MethodPatch, "/repos/" + repository}, options{
		IsPrivate: rules.IsPrivate, HasPullRequests: true, DeletesBranches: rules.DeletesBranches,
		Merges: rules.allows(forge.MergeCommit), Squashes: rules.allows(forge.Squash), Rebases: rules.allows(forge.Rebase),
	})
}
