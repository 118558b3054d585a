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
		Long: `Register the merge driver for the snapshot and project.cfg, in the config and info/attributes of this
project's repository and its subprojects'. "init", "clone" and "checkout" do that unasked.

With --global it is registered for all your repositories, those that plain git cloned too. With --brz,
a small Breezy plugin does the same for "brz merge".

With --hooks, plain "git switch", "git pull" and "git bisect" carry the components along, and "git push"
stops at a pin that is not published. A hook of your own is never overwritten.`,
		Example: `  git scmproj install --hooks
  git scmproj install --global
  git scmproj install --brz`,
	})
}

// installCommand gives install or uninstall its flags and its RunE.
func (inv *invocation) installCommand(parts install.Parts, cmd *cobra.Command) *cobra.Command {
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return inv.install(cmd.Context(), parts) }
	cmd.Flags().BoolVar(&parts.Global, "global", false, "the driver in your global git settings, for every repository")
	cmd.Flags().BoolVar(&parts.Breezy, "brz", false, "the Breezy plugin, for every Bazaar tree")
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
