package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/patch"
)

func newPatchForgetCommand(inv *invocation) *cobra.Command {
	var remote string
	cmd := &cobra.Command{
		Use:   "forget [COMPONENT] (PATCH | --remote URL)",
		Short: "Stop following a patch, or watching a fork",
		Long: `Stop following a patch, drop one that came as a file, or stop asking a fork for
patches and reports. No file, branch or remote changes.`,
		Example:           `  git scmproj patch forget libs/engine reads`,
		Args:              cobra.MaximumNArgs(2),
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: func(cmd *cobra.Command, args []string) error {
			patches := app.Arity{Least: 1, Most: 1}
			if remote != "" {
				patches = app.Arity{}
			}
			if len(args) < patches.Least || len(args) > patches.Most+1 {
				return usageError("give either a patch or --remote")
			}
			component, rest, err := inv.app().SplitComponent(cmd.Context(), args, patches)
			if err != nil {
				return err
			}
			result, err := inv.app().ForgetPatch(cmd.Context(), component, first(rest), remote)
			return reportPatch(inv, result, err, func(done *patch.Forgotten) {
				inv.console.Done(inv.did("Forgot ", "Would forget ") + done.Patch + done.Remote + ".")
			})
		},
	}
	cmd.Flags().StringVar(&remote, "remote", "", "the fork: a `URL`, or a remote of the component")
	return cmd
}
