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
		Short: "Merge a patch into your state, and test it",
		Long: `Merge a patch on top of your commits and run your test, both in a scratch worktree. The component stays
exactly as it is, unless both succeed and --keep is given. A test runs the patch's code: read it first.

--in-place runs the test in the component itself, with the project and your uncommitted changes around
it, and then puts the tree back. Without --test, that of your subscription is run.

Nothing leaves the machine without --report, which --remote and --output imply. A report holds the
nearest published commit under your state, and the paths in conflict or the test's status and last lines.`,
		Example: `  git scmproj patch try libs/engine short-reads --test 'make check' --report
  git scmproj patch try libs/engine short-reads --in-place --test 'make -C ../.. check' --keep`,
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
	flags.BoolVar(&options.InPlace, "in-place", false, "run the test in the component itself, not in a scratch worktree")
	flags.BoolVar(&options.Report, "report", false, "tell the maintainer how it went")
	flags.BoolVar(&options.Keep, "keep", false, "keep the patch if it passes")
	via.add(cmd, "the report")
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
