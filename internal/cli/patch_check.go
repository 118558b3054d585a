package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchCheckCommand(inv *invocation) *cobra.Command {
	var options patch.CheckOptions
	cmd := &cobra.Command{
		Use:   "check [COMPONENT] PATCH",
		Short: "See which branches and users a patch breaks",
		Long: `Merge a patch into each release branch, and into each commit that a user has
reported from, and test the results in temporary worktrees. It exits with 1 if
any fails. A test runs the patch's code: read it first.`,
		Example:           `  git scmproj patch check libs/engine reads --test 'make check'`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: inv.onComponent(app.Arity{Least: 1, Most: 1}, func(cmd *cobra.Command, component string, rest []string) error {
			options.Component, options.Patch = component, rest[0]
			checked, err := inv.app().CheckPatch(cmd.Context(), options)
			if err == nil {
				err = reportedIf(len(app.FailingStates(checked)) > 0)
			}
			return reportPatch(inv, checked, err, inv.printChecked)
		}),
	}
	cmd.Flags().StringVar(&options.Test, "test", "", "run the shell command `CMD` on each result")
	cmd.Flags().StringSliceVar(&options.On, "on", nil, "check these `BRANCHES` as the release branches")
	return cmd
}

func (inv *invocation) printChecked(checked *patch.Checked) {
	rows := []ui.Row{{{Text: "STATE", Style: ui.Dim}, {Text: "AT", Style: ui.Dim}, {Text: "MERGE", Style: ui.Dim}, {Text: "TEST", Style: ui.Dim}, {}}}
	failing := app.FailingStates(checked)
	for _, state := range checked.States {
		name := cmp.Or(state.Branch, state.User)
		if len(state.Output) > 0 {
			inv.console.Tell(name + ": the test ended with:\n" + strings.Join(state.Output, "\n"))
		}
		if state.Reported != nil {
			rows[0][4] = ui.Cell{Text: "REPORTED", Style: ui.Dim}
		}
		rows = append(rows, append(ui.Row{{Text: name, Style: ui.Bold}, {Text: state.Revision.Short()}}, downstreamCells(state)...))
	}
	inv.console.Table(rows)
	if states := refusal.Count(len(checked.States), "state"); len(failing) > 0 {
		inv.console.Say(fmt.Sprintf("%s fails on %d of %s: %s.", checked.Patch, len(failing), states, refusal.List(failing)))
	} else {
		inv.console.Done("Checked " + states + ": " + checked.Patch + " has no failure.")
	}
}

func downstreamCells(state *patch.Downstream) []ui.Cell {
	merge, test, reported := ui.Cell{Text: "clean", Style: ui.Green}, ui.Cell{Text: "-"}, ui.Cell{}
	switch state.Result {
	case record.Conflict:
		merge = ui.Cell{Text: patch.Verdict(state.Outcome), Style: ui.Red}
	case record.Failed:
		test = ui.Cell{Text: fmt.Sprintf("fails with status %d", state.Status), Style: ui.Red}
		if state.FailsWithout {
			test.Text += ", and without the patch too"
		}
	case record.Passed:
		test = ui.Cell{Text: "passes", Style: ui.Green}
	case record.Merged:
	}
	if state.Reported != nil {
		if reported = (ui.Cell{Text: patch.Verdict(*state.Reported), Style: ui.Green}); state.Reported.Result.IsFailure() {
			reported.Style = ui.Red
		}
	}
	return []ui.Cell{merge, test, reported}
}
