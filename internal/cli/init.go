package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

func newInitCommand(inv *invocation) *cobra.Command {
	var scan bool
	cmd := &cobra.Command{
		Use:     "init [DIR]",
		Aliases: []string{"project-init"},
		Short:   "Make this directory a project",
		Long: `Make this directory, or DIR, a project, and a git repository if it is not one
yet. Then add components with "git scmproj add", or with --scan, which also
works in an existing project.`,
		Example: `  git scmproj init --scan`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			inv.console.Place = inv.console.Place.Below(first(args))
			result, err := inv.app().Init(cmd.Context(), first(args), scan)
			return inv.report(result, err, func() {
				added := len(slices.DeleteFunc(result.Actions, func(action engine.Action) bool { return action.NewPin == "" }))
				switch {
				case added > 0:
					inv.done("Added and pinned " + refusal.Count(added, "component") + ".")
					inv.done(`Next: git scmproj commit -m "Add the components"`)
				case len(result.Files) == 0:
					inv.done("There is no clone below that the project does not list.")
				default:
					inv.done(inv.path(first(args)) + " is a project.")
					inv.done("Next: git scmproj add URL")
				}
			})
		},
	}
	cmd.Flags().BoolVar(&scan, "scan", false, "add each clone found below, pinned where it is")
	return cmd
}
