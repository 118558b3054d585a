package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/patch"
)

func newPatchTryCommand(inv *invocation) *cobra.Command {
	var options patch.TryOptions
	var via viaFlags
	cmd := &cobra.Command{
		Use:   "try [COMPONENT] PATCH",
		Short: "Test a patch on top of your commits",
		Long: `Merge a patch on top of your commits and run your test, in a temporary
worktree. The component changes only if both succeed and you give --keep. A
test runs the patch's code: read it first.

Nothing is sent without --report, which --remote and --output imply.`,
		Example:           `  git scmproj patch try libs/engine reads --test 'make check' --report`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: inv.onComponent(app.Arity{Least: 1, Most: 1}, func(cmd *cobra.Command, component string, rest []string) (err error) {
			options.Component, options.Patch = component, rest[0]
			if options.Via, err = via.via(inv); err != nil {
				return err
			}
			result, err := inv.app().TryPatch(cmd.Context(), options)
			return reportPatch(inv, result, err, inv.printTried)
		}),
	}
	flags := cmd.Flags()
	flags.StringVar(&options.Test, "test", "", "run the shell command `CMD` on the result")
	flags.BoolVar(&options.InPlace, "in-place", false, "run the test in the component itself, not in a temporary worktree")
	flags.BoolVar(&options.Report, "report", false, "send the result to the maintainer")
	flags.BoolVar(&options.Keep, "keep", false, "keep the patch if it passes")
	via.add(cmd)
	return cmd
}

func (inv *invocation) printTried(tried *patch.Tried) {
	inv.printTrial(&tried.Trial)
	inv.printActions(tried.Actions)
	if !tried.Result.IsFailure() && !tried.Kept && !inv.dryRun {
		inv.console.Note(tried.Label() + " is as it was; to keep the patch, add --keep")
	}
}

// printTrial leaves a failure itself to the error that follows.
func (inv *invocation) printTrial(t *patch.Trial) {
	if !t.Result.IsFailure() {
		inv.console.Done(t.Label() + ": " + t.Name() + " " + patch.Verdict(t.Outcome))
	}
	if len(t.Output) > 0 {
		inv.console.Tell(t.Label() + ": the test ended with:\n" + strings.Join(t.Output, "\n"))
	}
	if t.Report == nil {
		return
	}
	switch to := inv.nearby(t.Report.To); t.Report.Status {
	case patch.Pushed:
		inv.console.Tell(t.Label() + inv.did(": reported to ", ": would report to ") + to)
	case patch.Written:
		inv.console.Tell(t.Label() + inv.did(": wrote the report to ", ": would write the report to ") + to)
	case patch.Repeated:
		inv.console.Note(t.Label() + ": you have reported this already")
	case patch.Unsent:
		advice := ""
		if to != "" {
			advice = "\nsend " + to + " by other means, or use a fork of yours, with --remote URL"
		}
		inv.console.Warn(t.Label() + ": the report was not sent: " + t.Report.Problem + advice)
	}
}
