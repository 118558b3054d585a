package run

import (
	"fmt"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// Failure returns the refusal that lists the outcomes which failed, or nil if none did. chosen is the number of
// components that the command was to run in.
func Failure(runs []Outcome, chosen int) error {
	failure := &refusal.Error{}
	for _, ran := range runs {
		if status := proc.ExitCode(ran.Err); status >= 0 {
			failure.Reasons = append(failure.Reasons, refusal.Reason{Subject: ran.Component.Path, Problem: fmt.Sprintf("exit status %d", status)})
		} else if ran.Err != nil {
			failure.Reasons = append(failure.Reasons, refusal.Because(ran.Component.Path, ran.Err))
		}
	}
	if len(failure.Reasons) == 0 {
		return nil
	}
	failure.Summary = "the command failed in " + refusal.Count(len(failure.Reasons), "component")
	if left := chosen - len(runs); left > 0 {
		failure.Next = fmt.Sprintf("It did not run in %d more. To continue after a failure, add --keep-going.", left)
	}
	return failure
}
