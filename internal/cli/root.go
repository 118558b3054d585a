package cli

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/manual"
	"github.com/scmproj/git-scmproj/internal/command/checkout"
)

const overview = `git scmproj works on many repositories as one project. A project lists its components in
.bzrmeta/scmproj/project.cfg, and pins their revisions in the snapshot beside it.

A command acts on the nearest project at or above the current directory, subprojects included. A
COMPONENT is a name or a path. Results go to standard output, and all else to standard error. The exit
status is 0 when done; 1 when failed, refused, or a check found a difference; 2 for wrong usage.`

// newRootCommand returns the commands that args may need; with none, all.
func newRootCommand(inv *invocation, args ...string) *cobra.Command {
	root := &cobra.Command{
		Use:         "git-scmproj COMMAND",
		Annotations: map[string]string{cobra.CommandDisplayNameAnnotation: "git scmproj"},
		Short:       "Work on many repositories as one project",
		Long:        overview,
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
	root.SetUsageFunc(func(cmd *cobra.Command) error {
		_, err := io.WriteString(cmd.OutOrStdout(), manual.Usage(cmd))
		return err
	})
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
