package manual

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// Width is the number of columns that help takes at most.
const Width = 80

// A Selection is a heading of the overview, with the names of its commands in order.
type Selection struct {
	Title string
	Names []string
}

// Overview returns the help that fits one screen: the introduction, the selected commands, and the way to the rest.
func Overview(root *cobra.Command, introduction string, selections []Selection) string {
	var selected []section
	for _, selection := range selections {
		s := section{title: selection.Title}
		for _, name := range selection.Names {
			at := slices.IndexFunc(root.Commands(), func(cmd *cobra.Command) bool { return cmd.Name() == name })
			s.commands = append(s.commands, root.Commands()[at])
		}
		selected = append(selected, s)
	}
	return fmt.Sprintf("Usage: %s\n\n%s\n\n%s\n", root.UseLine(), introduction, strings.Join(listCommands(selected), "")) +
		"For all commands, and the flags that they share: git scmproj help -a\n" + helpOfOne
}

const helpOfOne = "For more on a command: git scmproj help COMMAND\n"

// Help returns all of a command's help. Only the root's spells out the flags of every command.
func Help(cmd *cobra.Command) string {
	blocks := []string{description(cmd) + "\n", "Usage:\n  " + cmd.UseLine() + "\n"}
	if len(cmd.Aliases) > 0 {
		blocks = append(blocks, "Also called:\n  "+strings.Join(cmd.Aliases, ", ")+"\n")
	}
	blocks = append(blocks, listCommands(sections(cmd))...)
	flagsTitle, closing := "Flags of every command", helpOfOne
	if cmd.HasParent() {
		flagsTitle, closing = "Flags", "For -C, -n, -q, --json and the other flags of every command: git scmproj help -a\n"
	}
	if own := options(cmd.LocalFlags()); len(own) > 0 {
		blocks = append(blocks, flagsTitle+":\n"+listFlags(own))
	}
	return strings.Join(append(blocks, "Examples:\n"+cmd.Example+"\n", closing), "\n")
}

// listCommands returns a block of lines for each section. The summaries line up across them.
func listCommands(all []section) (blocks []string) {
	width := 0
	for _, s := range all {
		for _, cmd := range s.commands {
			width = max(width, len(cmd.Name()))
		}
	}
	for _, s := range all {
		var block strings.Builder
		block.WriteString(cmp.Or(s.title, "Commands") + ":\n")
		for _, cmd := range s.commands {
			fmt.Fprintf(&block, "  %-*s  %s\n", width, cmd.Name(), cmd.Short)
		}
		blocks = append(blocks, block.String())
	}
	return blocks
}

func listFlags(all []option) string {
	width := 0
	for i, option := range all {
		if strings.HasPrefix(option.spelling, "--") {
			all[i].spelling = "    " + option.spelling
		}
		width = max(width, len(all[i].spelling))
	}
	var text strings.Builder
	for _, option := range all {
		lead := fmt.Sprintf("  %-*s  ", width, option.spelling)
		text.WriteString(Wrap(option.meaning, lead, strings.Repeat(" ", len(lead))) + "\n")
	}
	return text.String()
}

// Wrap breaks ASCII text into lines of at most Width columns. The first starts with lead, and the others with indent.
func Wrap(text, lead, indent string) string {
	var lines []string
	line, gap := lead, ""
	for word := range strings.FieldsSeq(text) {
		if gap != "" && len(line)+len(gap)+len(word) > Width {
			lines, line, gap = append(lines, line), indent, ""
		}
		line, gap = line+gap+word, " "
	}
	return strings.Join(append(lines, line), "\n")
}
