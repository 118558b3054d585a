package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchListCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "list [COMPONENT...]",
		Short: "Show every patch with its state",
		Long: `Show the patches of this repository and of every component, or of the named
ones. Each is open, testing (someone was asked to try it), released, or
withdrawn (its branch is gone, but you still have it).`,
		Example:           `  git scmproj patch list libs/engine`,
		ValidArgsFunction: inv.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := inv.app().ListPatches(cmd.Context(), args)
			return reportPatch(inv, result, err, inv.printPatches)
		},
	}
}

func (inv *invocation) printPatches(list *patch.List) {
	styles := map[patch.State]ui.Style{patch.Testing: ui.Cyan, patch.Released: ui.Green, patch.Withdrawn: ui.Yellow}
	rows := make([]ui.Row, len(list.Patches))
	for i, p := range list.Patches {
		state, subject := string(p.State), ""
		if p.State == patch.Released {
			state += " in " + refusal.List(p.Releases)
		}
		if len(p.Commits) > 0 {
			subject = fmt.Sprintf("%.72s", ui.Safe(p.Commits[0].Subject))
		}
		rows[i] = ui.Row{
			{Text: p.Label(), Style: ui.Bold}, {Text: p.Patch}, {Text: state, Style: styles[p.State]}, {Text: p.Author},
			{Text: subject}, {Text: patchRemarks(p), Style: ui.Dim},
		}
	}
	inv.console.Table(rows)
	if len(list.Patches)+len(list.Refusals) == 0 {
		inv.console.Done("There are no patches.")
	}
}

func patchRemarks(p *patch.Listed) string {
	var remarks []string
	add := func(count int, format string) {
		if count > 0 {
			remarks = append(remarks, fmt.Sprintf(format, count))
		}
	}
	if len(p.Commits) > 1 {
		add(len(p.Commits), "%d commits")
	}
	add(len(p.Passed), "%d passed")
	add(len(p.Failed), "%d failed")
	if p.State == patch.Testing {
		answered := func(user string) bool {
			return slices.ContainsFunc(slices.Concat(p.Passed, p.Failed), func(other string) bool { return strings.EqualFold(user, other) })
		}
		add(len(slices.DeleteFunc(slices.Clone(p.Asked), answered)), "%d yet to answer")
	}
	if p.Source != "" {
		remarks = append(remarks, "from "+p.Source)
	}
	return strings.Join(remarks, ", ")
}
