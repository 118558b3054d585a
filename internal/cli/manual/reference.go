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
	for _, cmd := range Commands(root)[1:] {
		fmt.Fprintf(&page, "## %s\n\n`%s`", words(cmd), cmd.UseLine())
		if len(cmd.Aliases) > 0 {
			fmt.Fprintf(&page, " (also `%s`)", strings.Join(cmd.Aliases, "`, `"))
		}
		page.WriteString("\n\n")
		describe(&page, cmd)
		listOptions(&page, options(cmd.LocalFlags()))
		fmt.Fprintf(&page, "```sh\n%s\n```\n\n", example(cmd))
	}
	return strings.TrimSuffix(page.String(), "\n")
}

func describe(page *strings.Builder, cmd *cobra.Command) {
	for _, paragraph := range paragraphs(cmd) {
		if isVerbatim(paragraph) {
			fmt.Fprintf(page, "```text\n%s\n```\n\n", paragraph)
		} else {
			page.WriteString(prose(paragraph) + "\n\n")
		}
	}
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
