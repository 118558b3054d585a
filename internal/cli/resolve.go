package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/resolver"
)

func newResolveCommand(a *app) *cobra.Command {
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
			run, err := moving.request(a)
			if err != nil {
				return err
			}
			w, err := a.openVersioned(cmd.Context(), true)
			if err != nil {
				return err
			}
			run.Command = "resolve"
			return a.resolve(cmd.Context(), w, &solving, resolver.Request{}, run)
		},
	}
	solving.addFlags(cmd)
	moving.addFlags(cmd)
	return cmd
}
