package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/sequence"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
)

const stopHelp = `At a conflict it stops: resolve it, stage the files, and use --continue.`

// sequenceFlags are the flags of the commands that can stop at a conflict: rebase, merge, revert and cherry-pick.
type sequenceFlags struct {
	sequence.Options
	resume, abort bool
}

// add gives cmd the flags and its RunE. check applies to the arguments, but for --continue and --abort.
func (f *sequenceFlags) add(inv *invocation, cmd *cobra.Command, check cobra.PositionalArgs) *cobra.Command {
	f.Command = stop.Command(cmd.Name())
	cmd.Flags().BoolVar(&f.resume, "continue", false, "continue, once the conflicts are resolved and staged")
	cmd.Flags().BoolVar(&f.abort, "abort", false, "give up, and restore every repository")
	cmd.MarkFlagsMutuallyExclusive("continue", "abort")
	cmd.Long += "\n\n" + stopHelp
	cmd.ValidArgsFunction = inv.completeBranches
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if !f.resume && !f.abort {
			return check(cmd, args)
		}
		if len(args) > 0 {
			return usageError("--continue and --abort take no revision")
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return inv.sequence(cmd.Context(), f, args) }
	return cmd
}

type sequenceDocument struct {
	*sequence.Report
	Refusals []refusal.Reason `json:"refusals"`
}

func (inv *invocation) sequence(ctx context.Context, flags *sequenceFlags, args []string) (err error) {
	var report *sequence.Report
	if flags.Revisions = args; flags.resume || flags.abort {
		report, err = inv.app().Resume(ctx, flags.Command, flags.abort)
	} else {
		report, err = inv.app().Sequence(ctx, flags.Options)
	}
	if report == nil {
		return inv.refuse(err)
	}
	return cmp.Or(err, show(inv, sequenceDocument{report, refusalsOf(err)}, func() {
		if inv.printResult(report.Result); err == nil {
			inv.printSequenceEnd(report, flags.abort)
		}
	}))
}

func (inv *invocation) printSequenceEnd(report *sequence.Report, aborted bool) {
	isPick := report.Command == stop.Revert || report.Command == stop.CherryPick
	switch {
	case aborted:
		inv.done("Gave up the " + string(report.Command) + ". To have it back, with what you had resolved: git scmproj undo")
	case !report.MovedAny() && isPick:
		inv.done("Nothing to commit: the " + string(report.Command) + " of " + report.Name + " changes nothing.")
	case !report.MovedAny():
		inv.done("Already up to date with " + report.Name + ".")
	default:
		inv.next(app.NextAfterSequence(report))
	}
}
