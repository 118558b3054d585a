package cli

import (
	"cmp"
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/update"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

// shownCommits is how many of a pin's new commits are listed.
const shownCommits = 10

type updateOptions struct {
	app.IntegrateOptions
	solving solveOptions
	landed  bool
	from    string
}

type updateDocument struct {
	*update.Report
	Refusals []refusal.Reason `json:"refusals"`
}

func newUpdateCommand(inv *invocation) *cobra.Command {
	var options updateOptions
	cmd := &cobra.Command{
		Use:   "update [COMPONENT...]",
		Short: "Move the pins to the newest commits or versions",
		Long: `Move every component, or the named ones, to the tip of its branch or to the
newest version allowed, and pin it there. It lists the new commits, and leaves
the pins for you to commit. Your own commits come along, as with "pull".`,
		Example: `  git scmproj update
  git scmproj update libs/engine --dry-run`,
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.update(cmd.Context(), &options, args) },
	}
	cmd.Flags().BoolVar(&options.landed, "landed", false, "move each pin that was squashed or rebased upstream to the commit it became")
	cmd.Flags().StringVar(&options.from, "from", "", "merge the branch of `REMOTE`, such as upstream, into each pin")
	cmd.MarkFlagsMutuallyExclusive("landed", "from")
	addIntegratingFlags(cmd, &options.IntegrateOptions)
	options.solving.addFlags(cmd)
	return cmd
}

func (inv *invocation) update(ctx context.Context, options *updateOptions, words []string) error {
	updated, err := inv.app().Update(ctx, app.UpdateOptions{
		IntegrateOptions: options.IntegrateOptions, SolveOptions: options.solving.read(), Components: words, Landed: options.landed, From: options.from,
	})
	if updated.Report == nil {
		return inv.reportResolved(updated.Changed, err)
	}
	report := updated.Report
	return cmp.Or(err, show(inv, updateDocument{report, refusalsOf(err)}, func() { inv.printUpdate(report, options.landed, err != nil) }))
}

func (inv *invocation) printUpdate(report *update.Report, landed, failed bool) {
	inv.printResult(report.Result)
	for _, pin := range report.Pins {
		if len(pin.Gained) == 0 || inv.console.Quiet {
			continue
		}
		inv.console.Say("")
		heading := refusal.Count(len(pin.Gained), "new commit")
		if pin.CutOff {
			heading = "too shallow to tell which commits are new; the newest"
		}
		inv.console.Table([]ui.Row{{{Text: pin.Path, Style: ui.Bold}, {Text: heading}}})
		var rows []ui.Row
		for _, commit := range pin.Gained[:min(len(pin.Gained), shownCommits)] {
			rows = append(rows, ui.Row{{Text: "  " + commit.Revision.Short(), Style: ui.Yellow}, {Text: commit.Subject}})
		}
		if inv.console.Table(rows); len(pin.Gained) > shownCommits {
			inv.console.Say("  and " + strconv.Itoa(len(pin.Gained)-shownCommits) + " more: git scmproj log HEAD")
		}
	}
	switch next := app.NextAfterUpdate(report); {
	case failed:
	case next != "":
		inv.done("")
		inv.next(next)
	case landed:
		inv.done("No pin was squashed or rebased upstream.")
	case !report.MovedAny():
		inv.done("Already up to date.")
	}
}
