package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/install"
)

func newInstallCommand(inv *invocation) *cobra.Command {
	return inv.installCommand(install.Parts{}, &cobra.Command{
		Use:   "install",
		Short: "Register the merge driver, or add hooks",
		Long: `Register the merge driver, which lets plain "git merge" merge the meta files.
init, clone and checkout do that for you.

With --hooks, plain "git switch", "git pull" and "git bisect" move the
components too, and "git push" stops at an unpublished pin. A hook of your own
is never overwritten.`,
		Example: `  git scmproj install --hooks`,
	})
}

// installCommand gives install or uninstall its flags and its RunE.
func (inv *invocation) installCommand(parts install.Parts, cmd *cobra.Command) *cobra.Command {
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return inv.install(cmd.Context(), parts) }
	cmd.Flags().BoolVar(&parts.Global, "global", false, "the merge driver, for all your git repositories")
	cmd.Flags().BoolVar(&parts.Breezy, "brz", false, "the Breezy plugin, which does the same for Bazaar")
	cmd.Flags().BoolVar(&parts.Hooks, "hooks", false, "the git hooks of this project and its subprojects")
	return cmd
}

func (inv *invocation) install(ctx context.Context, parts install.Parts) error {
	report, err := inv.app().Install(ctx, parts)
	planned, done := "Would install ", "Installed "
	if parts.Remove {
		planned, done = "Would remove ", "Removed "
	}
	return render(inv, func() (install.Report, error) { return report, err }, func() error {
		for _, what := range report.Done {
			if inv.done(done + what + "."); inv.dryRun {
				inv.console.Say(planned + what + ".")
			}
		}
		return err
	})
}
