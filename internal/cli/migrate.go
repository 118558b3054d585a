package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/ui"
	"github.com/scmproj/git-scmproj/internal/workflow"
	"github.com/scmproj/git-scmproj/meta"
)

func newMigrateCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "migrate",
		Short: "Rewrite a project of format v1 in format v2",
		Long: `Rewrite project.cfg in format v2, in .bzrmeta/scmproj. Each component is written as it is without an
alt, with its templates filled in and its comments. What v2 cannot hold, such as alts and further
branches, is listed. No tree moves, subprojects keep their format, and "undo" brings the old file back.`,
		Example: `  git scmproj migrate --dry-run
  git scmproj migrate`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			w, err := a.open(cmd.Context())
			if err != nil {
				return err
			}
			migration, err := workflow.Migrate(cmd.Context(), w, a.dryRun)
			if err != nil {
				return err
			}
			if a.json {
				return ui.JSON(a.console, migration)
			}
			for _, note := range migration.Notes {
				a.warn(note)
			}
			if len(migration.Files) == 0 {
				a.console.Done("The project is in format v2 already.")
				return nil
			}
			a.printResult(migration.Result)
			a.done("Wrote " + w.FromCwd(meta.ConfigPath) + " in format v2. Next: look it over, and commit it.")
			return nil
		},
	}
}
