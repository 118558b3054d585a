package cli

import (
	"github.com/spf13/cobra"
)

func newMigrateCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "migrate",
		Short: "Rewrite a project of format v1 in format v2",
		Long: `Rewrite project.cfg in format v2, in .bzrmeta/scmproj, with its templates
filled in and its comments kept. Each component is written as it is without an
alt. What v2 cannot hold, such as alts and further branches, is listed. No
component moves, and subprojects keep their format.`,
		Example: `  git scmproj migrate --dry-run`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			migration, err := inv.app().Migrate(cmd.Context())
			if err != nil {
				return err
			}
			return show(inv, migration.Migration, func() {
				for _, note := range migration.Notes {
					inv.console.Warn(note)
				}
				if len(migration.Files) == 0 {
					inv.console.Done("The project is in format v2 already.")
					return
				}
				inv.printResult(migration.Result)
				inv.done("Wrote " + migration.File + " in format v2. Next: look it over, and commit it.")
			})
		},
	}
}
