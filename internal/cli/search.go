package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
)

func newSearchCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	cmd := &cobra.Command{
		Use:   "search [TEXT]",
		Short: "Find packages in the registries",
		Long: `List the packages whose name or description contains TEXT, in any letter case,
or all of them, each with its newest version.`,
		Example: `  git scmproj search log`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			found, err := inv.app().Search(cmd.Context(), first(args), solving.read())
			if err != nil {
				return err
			}
			return show(inv, struct {
				Packages []resolver.Info `json:"packages"`
			}{found}, func() {
				rows := make([]ui.Row, len(found))
				for i, info := range found {
					rows[i] = ui.Row{{Text: info.Name, Style: ui.Bold}, {Text: info.Version}, {Text: info.Registry, Style: ui.Dim}, {Text: info.Description}}
				}
				if inv.console.Table(rows); len(rows) == 0 {
					inv.console.Note("No package matches.")
				}
			})
		},
	}
	solving.addRegistryFlag(cmd)
	return cmd
}
