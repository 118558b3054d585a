package cli

import (
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

func newInitCommand(a *app) *cobra.Command {
	var scan bool
	cmd := &cobra.Command{
		Use:     "init [DIR]",
		Aliases: []string{"project-init"},
		Short:   "Make this directory a project",
		Long: `Make this directory, or DIR, a project, and a git repository if it is no repository yet.

With --scan, every clone found below becomes a component, pinned where it stands. That also works in a
project that exists.`,
		Example: `  git scmproj init
  git scmproj init --scan`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := a.path(first(args))
			if !a.dryRun {
				if err := os.MkdirAll(dir, 0o777); err != nil {
					return err
				}
			}
			w, result, err := workflow.Init(cmd.Context(), a.env(), dir, scan, a.dryRun)
			if err := a.report(result, err); err != nil {
				return err
			}
			added := len(slices.DeleteFunc(result.Actions, func(action engine.Action) bool { return action.NewPin == "" }))
			switch {
			case added > 0:
				a.done("Added and pinned " + refusal.Count(added, "component") + ".")
				a.done(`Next: git scmproj commit -m "Add the components"`)
			case len(result.Files) == 0:
				a.done("There is no clone below that the project does not list.")
			default:
				a.done(w.Dir + " is a project.")
				a.done("Next: git scmproj add URL")
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&scan, "scan", false, "add and pin the clones found below")
	return cmd
}
