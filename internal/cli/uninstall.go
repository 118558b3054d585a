package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/install"
)

func newUninstallCommand(inv *invocation) *cobra.Command {
	return inv.installCommand(install.Parts{Remove: true}, &cobra.Command{
		Use:   "uninstall",
		Short: "Take back what install did",
		Long: `Take the merge driver and the hooks out of this project's repository and its subprojects', or with a
flag, what "install" did with that flag. The next "checkout" registers the driver in its projects again.`,
		Example: `  git scmproj uninstall
  git scmproj uninstall --global --brz`,
	})
}
