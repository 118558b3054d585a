package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newRegistryInitCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Start an empty registry",
		Long: `Make DIR a git repository with an empty registry as its first commit. Push it
where its users can read it.`,
		Example: `  git scmproj registry init acme-registry`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := inv.path(args[0])
			paths, err := inv.app().InitRegistry(cmd.Context(), dir)
			if err != nil {
				return err
			}
			return show(inv, struct {
				DryRun bool     `json:"dryRun"`
				Dir    string   `json:"dir"`
				Files  []string `json:"files"`
			}{inv.dryRun, dir, paths}, func() {
				if inv.dryRun {
					inv.console.Say("Would commit " + refusal.List(paths) + " in a repository at " + args[0] + ".")
				}
				inv.done("Started a registry in " + args[0] + ".")
				inv.done("Next, in a library: git scmproj release VERSION --registry " + refusal.Word(dir))
			})
		},
	}
}
