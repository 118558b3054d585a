package cli

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/install"
)

func newHookCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hook NAME [ARG...]",
		Short: "Do the work of a git hook (git calls this)",
		Long: `The hooks of "git scmproj install --hooks" call this, and so can a hook of your
own. Pass on git's arguments and input.

post-checkout, post-commit, post-merge and post-rewrite check out the
components, and always exit with 0. pre-push runs "publish --check".`,
		Example: `  git scmproj hook post-checkout "$@"
  git scmproj hook pre-push "$@" || exit`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return inv.hook(cmd.Context(), install.Hook(args[0]), args[1:])
		},
	}
	for _, name := range install.Hooks() {
		cmd.ValidArgs = append(cmd.ValidArgs, string(name))
	}
	cmd.Flags().SetInterspersed(false)
	return cmd
}

func (inv *invocation) hook(ctx context.Context, name install.Hook, args []string) error {
	if !slices.Contains(install.Hooks(), name) {
		return usageError("there is no hook " + string(name))
	}
	// What a hook prints is no result of git's.
	inv.console.KeepOutClear()
	inv.startedByGit()
	// Advice to run the command again must name checkout, since the user never typed the hook.
	inv.console.Place.Typed = strings.TrimPrefix(inv.console.Place.Reword("git scmproj checkout"), "git scmproj ")
	if name == install.PrePush {
		return inv.prePushHook(ctx, args)
	}
	inv.postHook(ctx, name, args)
	return nil
}

// postHook only prints its errors: git has done its work, and is not to fail.
func (inv *invocation) postHook(ctx context.Context, name install.Hook, args []string) {
	if err := inv.tellOfLFS(inv.app().RunLFSHook(ctx, name, args, nil)); err != nil {
		inv.console.Error(err)
	}
	result, err := inv.app().FollowRoot(ctx, name, args)
	if err := inv.report(result, err, nil); err != nil {
		inv.console.Error(err)
		inv.console.Tell("The root has moved, but its components have not. Once that is fixed: git scmproj checkout")
	} else if err := inv.app().RunSetupSteps(ctx); err != nil {
		inv.console.Error(err)
	}
}

func (inv *invocation) prePushHook(ctx context.Context, args []string) error {
	input, err := io.ReadAll(inv.console.In)
	if err == nil {
		err = inv.tellOfLFS(inv.app().PrePush(ctx, args, input))
	}
	if err == nil {
		return nil
	}
	inv.app().Finish()
	inv.console.Error(err)
	inv.console.Tell("\nThe push was stopped. To push all the same: git push --no-verify")
	return errReported
}

// tellOfLFS prints what git-lfs said, and passes err on.
func (inv *invocation) tellOfLFS(said string, err error) error {
	if said != "" {
		inv.console.Tell(said)
	}
	return err
}
