package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

const overview = `git scmproj works on many repositories as one project. A project lists its components in
.bzrmeta/scmproj/project.cfg, and pins their revisions in the snapshot beside it.

A command acts on the nearest project at or above the current directory, subprojects included. A
COMPONENT is a name or a path. Results go to standard output, and all else to standard error. The exit
status is 0 when done; 1 when failed, refused, or a check found a difference; 2 for wrong usage.`

// helpWidth is where the descriptions of flags wrap.
const helpWidth = 100

// printUsage is the part of a command's help below its description. Only the overview spells out the
// flags that work everywhere.
func printUsage(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	if len(cmd.Aliases) > 0 {
		fmt.Fprintf(&text, "\nAlso called:\n  %s\n", strings.Join(cmd.Aliases, ", "))
	}
	groups := cmd.Groups()
	if len(groups) == 0 && cmd.HasAvailableSubCommands() {
		groups = []*cobra.Group{{Title: "Commands:"}}
	}
	for _, group := range groups {
		fmt.Fprintf(&text, "\n%s\n", group.Title)
		for _, sub := range cmd.Commands() {
			if sub.GroupID == group.ID && sub.IsAvailableCommand() {
				fmt.Fprintf(&text, "  %-*s  %s\n", sub.NamePadding(), sub.Name(), sub.Short)
			}
		}
	}
	fmt.Fprintf(&text, "\nFlags:\n%s", cmd.LocalFlags().FlagUsagesWrapped(helpWidth))
	fmt.Fprintf(&text, "\nExamples:\n%s\n", cmd.Example)
	if cmd.HasParent() {
		text.WriteString("\nFor -C, -j, -n, -q, -v, --json, --offline, --subset and the other flags of every command: git scmproj -h\n")
	} else {
		text.WriteString("\nFor more on a command: git scmproj COMMAND -h\n")
	}
	_, err := fmt.Fprint(cmd.OutOrStdout(), text.String())
	return err
}
