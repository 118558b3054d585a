package cli

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/install"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

func newHookCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hook NAME [ARG...]",
		Short: "What the hooks of \"install --hooks\" call",
		Long: `Do the work of one git hook, with the arguments and input that git gave it. Call it from a hook of
your own, or from a hook manager.

post-checkout, post-commit, post-merge and post-rewrite run "checkout --keep" (in a bisect, a plain
"checkout") and always exit with 0. pre-push runs "publish --check" on what is being pushed.
In a repository that uses git-lfs, each also runs git-lfs's hook of that name.`,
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
	inv.console.Place.Typed = strings.TrimPrefix(inv.console.Place.Reword("git scmproj checkout"), "git scmproj ")
	if name != install.PrePush {
		if err := inv.lfsHook(ctx, name, args, nil); err != nil {
			inv.console.Error(err)
		}
		result, err := inv.app().FollowRoot(ctx, name, args)
		if err := inv.report(result, err, nil); err != nil {
			inv.console.Error(err)
			inv.console.Tell("The root has moved, but its components have not. Once that is mended: git scmproj checkout")
			return nil
		}
		if err := inv.app().RunSetupSteps(ctx); err != nil {
			inv.console.Error(err)
		}
		return nil
	}
	input, err := io.ReadAll(inv.console.In)
	if err == nil {
		err = inv.app().CheckPush(ctx, input)
	}
	if err == nil {
		err = inv.lfsHook(ctx, name, args, input)
	}
	if err == nil {
		return nil
	}
	inv.app().Finish()
	inv.console.Error(err)
	inv.console.Tell("\nThe push was stopped. To push all the same: git push --no-verify")
	return errReported
}

func (inv *invocation) lfsHook(ctx context.Context, name install.Hook, args []string, input []byte) error {
	said, err := inv.app().RunLFSHook(ctx, name, args, input)
	if said != "" {
		inv.console.Tell(said)
	}
	if proc.ExitCode(err) > 0 {
		return errors.New("git lfs " + string(name) + " failed")
	}
	return err
}
