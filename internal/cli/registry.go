package cli

import "github.com/spf13/cobra"

func newRegistryCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "registry COMMAND",
		Short: "Start or check a registry of packages",
		Long: `A registry maps a package's name to its repository. It is a git repository with
one small file for each version.`,
		Example: `  git scmproj registry init acme-registry`,
		Args:    knownCommand,
		RunE:    showHelp,
	}
	cmd.AddCommand(newRegistryInitCommand(inv), newRegistryCheckCommand(inv))
	return cmd
}
