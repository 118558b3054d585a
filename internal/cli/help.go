package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/manual"
)

const introduction = `Work on many repositories as one project. Its root repository lists the others,
the components, and pins each of them to a commit.`

// firstCommands are all that the short help has room for, in the order in which a user meets them.
func firstCommands() []manual.Selection {
	return []manual.Selection{
		{Title: "Start", Names: []string{"demo", "clone", "init", "add", "import"}},
		{Title: "Work", Names: []string{"status", "switch", "commit", "publish", "pull", "checkout", "update", "undo"}},
	}
}

// printHelp answers -h. For the root that is the short help.
func printHelp(cmd *cobra.Command, _ []string) {
	if cmd.HasParent() {
		_, _ = io.WriteString(cmd.OutOrStdout(), manual.Help(cmd))
	} else {
		_, _ = io.WriteString(cmd.OutOrStdout(), manual.Overview(cmd, introduction, firstCommands()))
	}
}

// addHelpCommand adapts cobra's own, which already completes the names of commands.
func addHelpCommand(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Use, help.Short = "help [-a | COMMAND]", "Show the everyday commands, all of them, or one"
	help.Long, help.Example = "", "  git scmproj help -a\n  git scmproj help patch send"
	all := help.Flags().BoolP("all", "a", false, "list every command, and the flags that they share")
	help.RunE = func(_ *cobra.Command, args []string) error {
		cmd, rest, err := root.Find(args)
		switch {
		case err != nil:
			return err
		case len(rest) > 0 && cmd.HasSubCommands():
			return knownCommand(cmd, rest)
		case *all:
			_, err = io.WriteString(root.OutOrStdout(), manual.Help(cmd))
			return err
		}
		return cmd.Help()
	}
}

// showHelp is the RunE of a command that only holds others.
func showHelp(cmd *cobra.Command, _ []string) error { return cmd.Help() }
