package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/resolver"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

func newRemoveCommand(a *app) *cobra.Command {
	var solving solveOptions
	cmd := &cobra.Command{
		Use:   "remove COMPONENT...",
		Short: "Take a component out of the project",
		Long: `Take a component out of project.cfg, the snapshot and your overrides. Its directory is parked in the
state directory, or stays where it is if it holds work.

For a package with a version this is the reverse of "git scmproj get": the requirement leaves the
manifest, and so does whatever nothing needs any more.`,
		Example:           `  git scmproj remove libs/engine`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: a.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return a.remove(cmd.Context(), &solving, args) },
	}
	solving.addFlags(cmd)
	return cmd
}

func (a *app) remove(ctx context.Context, solving *solveOptions, words []string) error {
	w, err := a.openVersioned(ctx, false)
	if err != nil {
		return err
	}
	required, err := a.versions(solving).Requirements(ctx, w, words)
	if err != nil {
		return err
	}
	if len(required) > 0 {
		return a.resolve(ctx, w, solving, resolver.Request{Remove: required}, engine.Request{Command: "remove"})
	}
	result, err := workflow.Remove(ctx, w, words, a.dryRun)
	if err := a.report(result, err); err != nil {
		return err
	}
	a.done(changedFiles(result) + " To have it back: git scmproj undo")
	return nil
}
