package cli

import (
	"context"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/hooks"
	"github.com/scmproj/git-scmproj/internal/proc"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

func newHookCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hook NAME [ARG...]",
		Short: "What the hooks of \"install --hooks\" call",
		Long: `Do the work of one git hook, with the arguments and input that git gave it. Call it from a hook of
your own, or from a hook manager.

post-checkout, post-commit, post-merge and post-rewrite run "checkout --keep" (in a bisect, a plain
"checkout") and always exit with 0. pre-push runs "publish --check" on what is being pushed.`,
		Example: `  git scmproj hook post-checkout "$@"
  git scmproj hook pre-push "$@" || exit`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return inv.hook(cmd.Context(), hooks.Name(args[0]), args[1:])
		},
	}
	for _, name := range hooks.Names() {
		cmd.ValidArgs = append(cmd.ValidArgs, string(name))
	}
	cmd.Flags().SetInterspersed(false)
	return cmd
}

func (inv *invocation) hook(ctx context.Context, name hooks.Name, args []string) error {
	if !slices.Contains(hooks.Names(), name) {
		return usageError("there is no hook " + string(name))
	}
	if os.Getenv(proc.ActiveVariable) != "" || engine.ConfigPathIn(inv.dir) == "" {
		return nil
	}
	// What a hook prints is no result of git's.
	inv.console.Out = inv.console.Err
	if name == hooks.PrePush {
		return inv.checkPush(ctx)
	}
	if err := inv.report(inv.app().FollowRoot(ctx, name, args)); err != nil {
		inv.console.Error(err)
		inv.console.Tell("The root has moved, but its components have not. Once that is mended: git scmproj checkout")
	}
	return nil
}

func (inv *invocation) checkPush(ctx context.Context) error {
	revisions, err := hooks.Pushed(inv.console.In)
	if err != nil || len(revisions) == 0 {
		return err
	}
	w, err := inv.app().Open(ctx)
	if err != nil || w.Repo == nil {
		return err
	}
	// A tag may name a file, which pins nothing.
	revisions = slices.DeleteFunc(revisions, func(id string) bool {
		_, err := w.Repo.Lookup(ctx, id)
		return err != nil
	})
	if len(revisions) == 0 {
		return nil
	}
	_, err = inv.app().CheckPins(ctx, workflow.Checking{Revisions: revisions, AsPublish: true})
	inv.app().Finish()
	if err != nil {
		inv.console.Error(err)
		inv.console.Tell("\nThe push was stopped. To push all the same: git push --no-verify")
		return errReported
	}
	return nil
}
