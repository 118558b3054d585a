package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
)

func newInfoCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	cmd := &cobra.Command{
		Use:   "info NAME[@VERSION]",
		Short: "Describe a package",
		Long: `Show the versions of a package, and the repository and requirements of the
newest or the named one.`,
		Example: `  git scmproj info Log@0.1.0`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			info, err := inv.app().Info(cmd.Context(), parseWant(args[0]), solving.read())
			if err != nil {
				return err
			}
			return show(inv, info, func() { inv.printInfo(info) })
		},
	}
	solving.addRegistryFlag(cmd)
	return cmd
}

func (inv *invocation) printInfo(info resolver.Info) {
	var rows []ui.Row
	add := func(label, text string) {
		if text != "" {
			rows = append(rows, ui.Row{{Text: label, Style: ui.Dim}, {Text: text}})
		}
	}
	add("name", info.Name)
	add("version", info.Version)
	add("description", info.Description)
	add("url", info.URL)
	add("registry", info.Registry)
	add("authors", strings.Join(info.Authors, ", "))
	add("license", info.License)
	add("chplVersion", info.Compiler)
	for _, need := range info.Requires {
		add("requires", strings.TrimSpace(need.Name+" "+need.Constraint))
	}
	add("versions", strings.Join(info.Versions, " "))
	add("installed", info.Installed)
	inv.console.Table(rows)
}
