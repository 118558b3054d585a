package manual

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// Usage returns the part of a command's help that follows its description. Only the overview spells
// out the flags that work everywhere.
func Usage(cmd *cobra.Command) string {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	if len(cmd.Aliases) > 0 {
		fmt.Fprintf(&text, "\nAlso called:\n  %s\n", strings.Join(cmd.Aliases, ", "))
	}
	for _, section := range sections(cmd) {
		fmt.Fprintf(&text, "\n%s:\n", cmp.Or(section.title, "Commands"))
		for _, sub := range section.commands {
			fmt.Fprintf(&text, "  %-*s  %s\n", sub.NamePadding(), sub.Name(), sub.Short)
		}
	}
	own, width := options(cmd.LocalFlags()), 0
	for i, option := range own {
		if strings.HasPrefix(option.spelling, "--") {
			own[i].spelling = "    " + option.spelling
		}
		width = max(width, len(own[i].spelling))
	}
	if len(own) > 0 {
		text.WriteString("\nFlags:\n")
	}
	for _, option := range own {
		fmt.Fprintf(&text, "  %-*s  %s\n", width, option.spelling, option.meaning)
	}
	fmt.Fprintf(&text, "\nExamples:\n%s\n\n", cmd.Example)
	if cmd.HasParent() {
		text.WriteString("For -C, -j, -n, -q, -v, --json, --offline and the other flags of every command: git scmproj -h\n")
	} else {
		text.WriteString("For more on a command: git scmproj COMMAND -h\n")
	}
	return text.String()
}
