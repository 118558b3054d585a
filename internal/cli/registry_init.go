package cli

import (
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/registry"
	"github.com/scmproj/git-scmproj/internal/ui"
)

func newRegistryInitCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:     "init DIR",
		Short:   "Start an empty registry",
		Long:    `Make DIR a git repository that holds an empty registry, with its first commit. Push it wherever its users can read it.`,
		Example: `  git scmproj registry init acme-registry`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := inv.path(args[0])
			files, err := registry.StartingFiles(dir)
			if err == nil && !inv.dryRun {
				err = registry.Init(cmd.Context(), inv.app().Git(), dir, files)
			}
			if err != nil {
				return err
			}
			paths := slices.Sorted(maps.Keys(files))
			if inv.json {
				return ui.JSON(inv.console, struct {
					DryRun bool     `json:"dryRun"`
					Dir    string   `json:"dir"`
					Files  []string `json:"files"`
				}{inv.dryRun, dir, paths})
			}
			if inv.dryRun {
				inv.console.Say("Would commit " + refusal.List(paths) + " in a repository at " + args[0] + ".")
			}
			inv.done("Started a registry in " + args[0] + ".")
			inv.done("Next, in a library: git scmproj release VERSION --registry " + refusal.Word(dir))
			return nil
		},
	}
}
