package cli

import (
	"github.com/spf13/cobra"
)

func newResolveCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	var moving checkoutOptions
	cmd := &cobra.Command{
		Use:   "resolve",
		Short: "Choose a version of each requirement, and check it out",
		Long: `Choose one version of each package that the project requires, directly or through others. Write them
into project.cfg and the snapshot as ordinary components, and check them out.

Requirements are read from project.cfg, .ryppl/METADATA, project.yml and Mason.toml. Each version and
pin that still fits is kept, with no network; "git scmproj update" looks for newer ones.`,
		Example: `  git scmproj resolve
  git scmproj resolve --on-conflict earlier --dry-run`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return inv.reportResolved(inv.app().Resolve(cmd.Context(), solving.read(), moving.read()))
		},
	}
	solving.addFlags(cmd)
	moving.addFlags(cmd)
	return cmd
}
