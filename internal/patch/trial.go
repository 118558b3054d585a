package patch

import (
	"cmp"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// A Trial is how one patch or release branch fared on the user's state.
type Trial struct {
	Subject
	// Only one of Patch and Branch is set.
	Patch  string       `json:"patch,omitempty"`
	Branch string       `json:"branch,omitempty"`
	Tip    vcs.Revision `json:"tip"`
	record.Outcome
	// Kept is set when the component now has it.
	Kept   bool    `json:"kept"`
	Report *Report `json:"report,omitempty"`
}

// Name is that of the branch which was tried.
func (t *Trial) Name() string { return cmp.Or(t.Branch, library.Prefix+t.Patch) }

// Verdict puts an outcome in words.
func Verdict(outcome record.Outcome) string {
	switch outcome.Result {
	case record.Conflict:
		return "conflicts in " + cmp.Or(refusal.List(outcome.Paths), "files that are not published")
	case record.Failed:
		return fmt.Sprintf("merges, but the test fails with status %d", outcome.Status)
	case record.Passed:
		return "merges, and the test passes"
	default:
		return "merges; no test was run"
	}
}

// judge turns the end of a merge into an outcome. Only an error that is no conflict is returned.
func judge(mergeErr error) (record.Outcome, error) {
	if conflict := integrate.AsConflict(mergeErr); conflict != nil && conflict.Unrelated {
		return record.Outcome{}, refusal.New("it has no commit in common with what was to be merged", "see whether a checkout is due: git scmproj status")
	} else if conflict != nil {
		return record.Outcome{Result: record.Conflict, Paths: conflict.Paths}, nil
	}
	return record.Outcome{Result: record.Merged}, mergeErr
}

// failure says what went wrong in a trial, and how to go on.
func (c *component) failure(t *Trial) *refusal.Error {
	next := "all of its output is in " + c.testLog()
	if t.Result == record.Conflict {
		next = "to resolve it by hand: " + c.git("merge", t.Tip.Short())
	}
	return refusal.New(t.Name()+" "+Verdict(t.Outcome), next)
}
