package github

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
)

func (f facts) standing(pr *forge.PullRequest) forge.Standing {
	standing := forge.Standing{
		Review: f.review(), Approvals: f.reviews.approvals, Checks: f.checks, Conflicts: forge.Undecided,
		IsBehind: f.lacksBase, Styles: f.styles(),
	}
	if standing.Review == forge.Approved {
		standing.Approvals = max(standing.Approvals, 1)
	}
	if !f.hasToken || f.repository.isReadOnly() {
		standing.Obstacles = append(standing.Obstacles, forge.MayNotMerge(pr.Base))
	}
	if f.repository.Archived {
		standing.Obstacles = append(standing.Obstacles, forge.Archived)
	}
	if f.rules.hasQueue || f.verdict.IsMergeQueueEnabled {
		standing.Obstacles = append(standing.Obstacles, pr.Base+" takes changes only through its merge queue")
	}
	// What GitHub says of another head, or has not worked out, is no help.
	if f.pull.Head.SHA != pr.Tip || f.pull.Mergeable == nil || f.pull.MergeableState == "unknown" {
		return standing
	}
	if standing.Conflicts = forge.NoConflict; !*f.pull.Mergeable || f.pull.MergeableState == "dirty" {
		standing.Conflicts = forge.InConflict
	}
	standing.IsBehind = standing.IsBehind || f.pull.MergeableState == "behind"
	// The states clean, unstable and has_hooks allow a merge. Blocked names no cause.
	if f.pull.MergeableState == "blocked" && !f.pull.Draft && len(standing.Obstacles)+len(f.unmetRules(standing)) == 0 {
		standing.Obstacles = []string{"a rule of " + pr.Base + " is not met, such as one on conversations, signatures or who may merge"}
	}
	return standing
}

// review goes by GitHub's decision where there is one. It may be missing though a ruleset wants approvals.
func (f facts) review() forge.Review {
	switch decision := f.verdict.ReviewDecision; {
	case decision == "CHANGES_REQUESTED", decision != "APPROVED" && f.reviews.wantChanges:
		return forge.ChangesRequested
	case decision == "APPROVED":
		return forge.Approved
	case decision == "REVIEW_REQUIRED", f.reviews.approvals < f.rules.approvals:
		return forge.ReviewRequired
	case f.reviews.approvals > 0:
		return forge.Approved
	}
	return forge.Unreviewed
}

// unmetRules lists, as clauses, those that have a field of their own in a Standing.
func (f facts) unmetRules(standing forge.Standing) (unmet []string) {
	isBinding := f.verdict.ReviewDecision != "" || f.rules.approvals > 0 || f.pull.MergeableState == "blocked"
	if standing.Review == forge.ReviewRequired || standing.Review == forge.ChangesRequested && isBinding {
		unmet = append(unmet, "it is not approved")
	}
	for _, check := range standing.Checks {
		if check.IsRequired && check.State != forge.Passed {
			unmet = append(unmet, "the check "+check.Name+" has not passed")
		}
	}
	if standing.IsBehind {
		unmet = append(unmet, "it is behind "+f.pull.Base.Ref)
	}
	return unmet
}

func (f facts) styles() (styles []forge.Style) {
	offer := func(style forge.Style, isAllowed *bool) {
		if (isAllowed == nil || *isAllowed) && !slices.Contains(f.rules.barredStyles, style) {
			styles = append(styles, style)
		}
	}
	if !f.verdict.BaseRef.RefUpdateRule.RequiresLinearHistory {
		offer(forge.MergeCommit, f.repository.AllowsMerge)
	}
	offer(forge.Squash, f.repository.AllowsSquash)
	offer(forge.Rebase, f.repository.AllowsRebase)
	return styles
}
