package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/install"
)

func newUninstallCommand(inv *invocation) *cobra.Command {
	return inv.installCommand(install.Parts{Remove: true}, &cobra.Command{
		Use:   "uninstall",
		Short: "Remove the merge driver and the hooks",
		Long: `Remove the merge driver and the hooks from this project and its subprojects.
With a flag, remove what "install" added with that flag. The next checkout
registers the driver again.`,
		Example: `  git scmproj uninstall --global --brz`,
	})
}
