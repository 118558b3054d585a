package cli

import "github.com/spf13/cobra"

func newRegistryCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "registry COMMAND",
		Short: "Start or check a registry of packages",
		Long: `A registry turns a package's name into a repository. It is a git repository with one small file for
each version, and needs no server of its own.`,
		Example: `  git scmproj registry init acme-registry
  git scmproj registry check --base origin/main`,
		Args: knownCommand,
		RunE: showHelp,
	}
	cmd.AddCommand(newRegistryInitCommand(inv), newRegistryCheckCommand(inv))
	return cmd
}
