package gitlab

import (
	"context"
	"net/url"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// Inspect reads each thing by itself, since detailed_merge_status names only the first reason against a merge.
func (c *client) Inspect(ctx context.Context, pr *forge.PullRequest) (standing forge.Standing, _ error) {
	target, err := c.readProject(ctx, c.repository)
	if err != nil {
		return standing, err
	}
	now, err := c.readRequest(ctx, pr.Number, "?include_diverged_commits_count=true")
	if err != nil {
		return standing, err
	}
	standing.Styles, standing.Obstacles, standing.Conflicts = target.styles(), now.obstacles(target), forge.Undecided
	if now.SHA == pr.Tip {
		standing.Conflicts = now.conflicts()
		standing.IsBehind = now.DetailedStatus == "need_rebase" || target.mustBeUpToDate() && now.BehindBy > 0 && now.DetailedStatus != "mergeable"
	}
	if standing.Review, standing.Approvals, err = c.readReview(ctx, now); err != nil {
		return standing, err
	}
	if standing.Checks, err = c.readChecks(ctx, now, pr.Tip, target); err != nil {
		return standing, err
	}
	standing.IsHeadClosed, err = c.isHeadClosed(ctx, now)
	return standing, err
}

func (m mergeRequest) isUndecided() bool {
	switch m.DetailedStatus {
	case "checking", "unchecked", "preparing", "approvals_syncing":
		return true
	}
	// Another reason may stand in front of those, and has_conflicts is false until GitLab has looked.
	return m.State == "locked" || m.MergeStatus != "" && m.MergeStatus != "can_be_merged" && m.MergeStatus != "cannot_be_merged"
}

func (m mergeRequest) conflicts() forge.Conflicts {
	switch {
	case m.isUndecided():
		return forge.Undecided
	// GitLab also claims conflicts for a branch that has nothing to merge.
	case m.DetailedStatus == "conflict", m.HasConflicts && m.DetailedStatus != "commits_status":
		return forge.InConflict
	}
	return forge.NoConflict
}

func (m mergeRequest) obstacles(target project) (obstacles []string) {
	if !m.User.CanMerge {
		obstacles = append(obstacles, forge.MayNotMerge(m.TargetBranch))
	}
	if target.Archived {
		obstacles = append(obstacles, forge.Archived)
	}
	if target.usesTrain() {
		obstacles = append(obstacles, trainObstacle(m.TargetBranch))
	}
	if m.DetailedStatus == "discussions_not_resolved" || target.NeedsThreadsResolved && !m.ThreadsResolved {
		obstacles = append(obstacles, "it has threads that are not resolved")
	}
	if m.DetailedStatus == "merge_time" || m.DetailedStatus != "mergeable" && m.MergeAfter.After(time.Now()) {
		obstacles = append(obstacles, "it is set to be merged at a later time")
	}
	if other := otherObstacle(m.DetailedStatus); other != "" {
		obstacles = append(obstacles, other)
	}
	return obstacles
}

func trainObstacle(base string) string { return base + " takes changes through its merge train" }

// otherObstacle words the reasons that only detailed_merge_status tells.
func otherObstacle(status string) string {
	switch status {
	case "", "mergeable", "checking", "unchecked", "preparing", "approvals_syncing", "conflict", "broken_status", "need_rebase", "draft_status",
		"not_open", "not_approved", "requested_changes", "ci_must_pass", "ci_still_running", "discussions_not_resolved", "merge_time":
		return ""
	case "commits_status":
		return "its branch is missing or has no commits"
	case "merge_request_blocked", "blocked_status":
		return "it waits for another merge request"
	case "status_checks_must_pass", "external_status_checks":
		return "an external status check has not passed"
	case "security_policy_violations":
		return "it breaks a security policy"
	case "jira_association_missing":
		return "it names no Jira issue"
	case "locked_paths", "locked_lfs_files":
		return "it changes files that someone else has locked"
	case "title_regex":
		return "its title does not match the project's pattern"
	}
	return "its merge status is " + status
}

func (c *client) isHeadClosed(ctx context.Context, m mergeRequest) (bool, error) {
	if m.Source == 0 {
		return true, nil
	}
	if hasToken, err := c.rest.HasToken(ctx); !hasToken || err != nil {
		return false, err
	}
	type branch struct {
		CanPush bool `json:"can_push"`
	}
	head, err := api.Get[branch](ctx, c.rest, pathByID(m.Source)+"/repository/branches/"+url.PathEscape(m.SourceBranch))
	if api.IsHidden(err) {
		return m.Source != m.Target, nil
	}
	return !head.CanPush, err
}
