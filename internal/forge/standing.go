package forge

import (
	"slices"
	"strings"
)

// A Standing is all that decides whether an open pull request can be merged, but for its being a draft.
type Standing struct {
	Review Review
	// Approvals counts those that still count.
	Approvals int
	// Checks are in name order. A required one that has not reported yet is Pending.
	Checks    []Check
	Conflicts Conflicts
	// IsBehind is set if a rule wants the head to contain the base's tip, and it does not.
	IsBehind bool
	// Obstacles are the other reasons why the forge would refuse the user, as clauses: "you may not merge into main".
	// None of them repeats what another field says, and none comes only from a conflict or a draft.
	Obstacles []string
	// Styles lists those that the repository allows, in the order MergeCommit, Squash, Rebase.
	Styles []Style
	// IsHeadClosed is set if the user is known to have no right to push to the head.
	IsHeadClosed bool
}

// Archived is an obstacle that every forge has.
const Archived = "the repository is archived"

// MayNotMerge is the obstacle for a user who has no right to merge into base.
func MayNotMerge(base string) string { return "you may not merge into " + base }

// A Review is what the reviewers have made of a pull request.
type Review string

const (
	// Unreviewed is for one that has no verdict, and needs none.
	Unreviewed       Review = "none"
	ReviewRequired   Review = "required"
	ChangesRequested Review = "changes-requested"
	// Approved is for one that has all the approvals it needs, and at least one.
	Approved Review = "approved"
)

// A Check is one result of CI.
type Check struct {
	Name       string     `json:"name"`
	State      CheckState `json:"state"`
	IsRequired bool       `json:"required"`
	URL        string     `json:"url,omitempty"`
}

// SortChecks puts them in name order. Those of one name keep theirs.
func SortChecks(checks []Check) {
	slices.SortStableFunc(checks, func(a, b Check) int { return strings.Compare(a.Name, b.Name) })
}

// A CheckState is Passed for a check that was skipped too.
type CheckState string

const (
	Passed  CheckState = "passed"
	Pending CheckState = "pending"
	Failed  CheckState = "failed"
)

// Conflicts says whether the head merges with the base.
type Conflicts string

const (
	NoConflict Conflicts = "none"
	InConflict Conflicts = "conflict"
	// Undecided is for a forge that is still working that out, or that does not tell this from a conflict.
	Undecided Conflicts = "unknown"
)
