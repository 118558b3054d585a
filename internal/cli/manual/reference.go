package manual

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// Reference returns the page of all commands, in Markdown.
func Reference(root *cobra.Command) string {
	var page strings.Builder
	page.WriteString("# Commands\n\n<!-- Generated from the commands' help: go test ./internal/cli -update -->\n\n")
	describe(&page, root)
	for _, section := range sections(root) {
		fmt.Fprintf(&page, "| %s | |\n| --- | --- |\n", section.title)
		for _, cmd := range section.commands {
			fmt.Fprintf(&page, "| [`%s`](#%s) | %s |\n", cmd.Name(), cmd.Name(), cell(cmd.Short))
		}
		page.WriteString("\n")
	}
	page.WriteString("## Flags of every command\n\n")
	listOptions(&page, options(root.PersistentFlags()))
	firstWith := map[option]*cobra.Command{}
	for _, cmd := range Commands(root)[1:] {
		describeCommand(&page, cmd, firstWith)
	}
	return strings.TrimSuffix(page.String(), "\n")
}

// describeCommand explains a flag only for the first command that has it, which it notes in firstWith. The others link there.
func describeCommand(page *strings.Builder, cmd *cobra.Command, firstWith map[option]*cobra.Command) {
	usage := strings.TrimSuffix(cmd.UseLine(), " [flags]")
	fmt.Fprintf(page, "## %s\n\n`%s`", words(cmd), usage)
	if len(cmd.Aliases) > 0 {
		fmt.Fprintf(page, " (also `%s`)", strings.Join(cmd.Aliases, "`, `"))
	}
	page.WriteString("\n\n")
	describe(page, cmd)
	var own []option
	var earlier []*cobra.Command
	shared := map[*cobra.Command][]string{}
	for _, option := range options(cmd.LocalFlags()) {
		other := firstWith[option]
		if other == nil {
			own, firstWith[option] = append(own, option), cmd
			continue
		}
		if shared[other] == nil {
			earlier = append(earlier, other)
		}
		shared[other] = append(shared[other], "`--"+option.name+"`")
	}
	listOptions(page, own)
	for _, other := range earlier {
		fmt.Fprintf(page, "As for [%s](#%s): %s.\n\n", words(other), strings.ReplaceAll(words(other), " ", "-"), strings.Join(shared[other], ", "))
	}
	if example(cmd) != usage {
		fmt.Fprintf(page, "```sh\n%s\n```\n\n", example(cmd))
	}
}

func describe(page *strings.Builder, cmd *cobra.Command) {
	page.WriteString(prose(description(cmd)) + "\n\n")
}

func listOptions(page *strings.Builder, all []option) {
	if len(all) == 0 {
		return
	}
	page.WriteString("| flag | |\n| --- | --- |\n")
	for _, option := range all {
		fmt.Fprintf(page, "| `%s` | %s |\n", strings.ReplaceAll(option.spelling, "|", `\|`), cell(option.meaning))
	}
	page.WriteString("\n")
}

// prose keeps what Markdown would take for a tag or for emphasis.
func prose(text string) string { return strings.NewReplacer("<", `\<`, "*", `\*`).Replace(text) }

func cell(text string) string { return strings.NewReplacer("|", `\|`, "\n", " ").Replace(prose(text)) }
