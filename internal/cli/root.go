package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/checkout"
)

// newRootCommand returns the commands that args may need; with none, all.
func newRootCommand(inv *invocation, args ...string) *cobra.Command {
	root := &cobra.Command{
		Use:         "git-scmproj COMMAND",
		Annotations: map[string]string{cobra.CommandDisplayNameAnnotation: "git scmproj"},
		Short:       "Work on many repositories as one project",
		Long: `git scmproj works on many repositories as one project. The project's root
repository lists the others, its components, in .bzrmeta/scmproj/project.cfg.
The snapshot beside that file pins each to a commit.

A command acts on the nearest project at or above the current directory, and on
its subprojects. A COMPONENT is a name or a path. Results go to standard
output, and all else to standard error. The exit status is 0 on success, 1 on a
failure, a refusal or a failed check, and 2 on wrong usage.

"git scmproj help" shows the everyday commands, "git scmproj help -a" all of
them, and "git scmproj help COMMAND" one.`,
		Example: `  git scmproj demo
  git scmproj clone https://example.com/shop.git`,
		Version:           version(),
		Args:              knownCommand,
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return inv.start(cmd) },
		RunE:              func(cmd *cobra.Command, _ []string) error { return inv.bare(cmd) },
	}
	root.Flags().Bool("version", false, "print the version and its commit")
	// cobra prints only help and completions. Its errors come back to us.
	out, errOut := inv.console.Unmasked()
	root.SetOut(out)
	root.SetErr(errOut)
	root.SetHelpFunc(printHelp)
	inv.addGlobalFlags(root.PersistentFlags())
	inv.completeGlobalFlags(root)
	if !slices.Equal(args, []string{"--version"}) {
		addCommands(root, inv, commandWord(root, args))
	}
	return root
}

// bare is what "git scmproj" does with no command.
func (inv *invocation) bare(cmd *cobra.Command) error {
	if inv.app().HasOnlyManifest(cmd.Context()) {
		return inv.reportResolved(inv.app().Resolve(cmd.Context(), app.SolveOptions{}, checkout.Options{}))
	}
	return cmd.Help()
}
