package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

func newOutdatedCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	cmd := &cobra.Command{
		Use:   "outdated",
		Short: "Compare each package's version with the newest",
		Long: `Show each package's current version, the one that "git scmproj update" would
choose, and the newest. It changes nothing.`,
		Example: `  git scmproj outdated`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			standings, err := inv.app().Outdated(cmd.Context(), solving.read())
			if err != nil {
				return err
			}
			return show(inv, struct {
				Packages []resolver.Standing `json:"packages"`
			}{standings}, func() { inv.printStandings(standings) })
		},
	}
	solving.addFlags(cmd)
	return cmd
}

func (inv *invocation) printStandings(standings []resolver.Standing) {
	if len(standings) == 0 {
		inv.done("The project requires no versions.")
		return
	}
	rows := []ui.Row{{{Text: "package", Style: ui.Dim}, {Text: "current", Style: ui.Dim}, {Text: "allowed", Style: ui.Dim}, {Text: "newest", Style: ui.Dim}}}
	for _, s := range standings {
		allowed, newest := ui.Cell{Text: cmp.Or(s.Allowed, "-")}, ui.Cell{Text: cmp.Or(s.Newest, "-")}
		if s.Moved {
			allowed.Text += " (new commits)"
		}
		if s.WouldChange() {
			allowed.Style = ui.Green
		}
		if s.Newest != s.Allowed {
			newest.Style = ui.Yellow
		}
		rows = append(rows, ui.Row{{Text: s.Name, Style: ui.Bold}, {Text: cmp.Or(workspace.SayVersion(s.Current, s.Patches), "-")}, allowed, newest})
	}
	inv.console.Table(rows)
	inv.console.Done("")
	if slices.ContainsFunc(standings, resolver.Standing.WouldChange) {
		inv.console.Done("Next: git scmproj update")
	} else {
		inv.console.Done("Each is at the newest version allowed.")
	}
}
