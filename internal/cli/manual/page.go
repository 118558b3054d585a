package manual

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Commands lists cmd and all that a user can see below it, in the order of the help.
func Commands(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, section := range sections(cmd) {
		for _, sub := range section.commands {
			all = append(all, Commands(sub)...)
		}
	}
	return all
}

type section struct {
	title    string
	commands []*cobra.Command
}

// sections groups the commands right below cmd under their headings.
func sections(cmd *cobra.Command) []section {
	groups := cmd.Groups()
	if len(groups) == 0 {
		groups = []*cobra.Group{{}}
	}
	var all []section
	for _, group := range groups {
		s := section{title: group.Title}
		for _, sub := range cmd.Commands() {
			if sub.GroupID == group.ID && sub.IsAvailableCommand() {
				s.commands = append(s.commands, sub)
			}
		}
		if len(s.commands) > 0 {
			all = append(all, s)
		}
	}
	return all
}

type option struct {
	name, spelling, meaning string
}

func options(flags *pflag.FlagSet) []option {
	var all []option
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden || flag.Name == "help" {
			return
		}
		value, meaning := pflag.UnquoteUsage(flag)
		spelling := "--" + flag.Name
		if flag.Shorthand != "" {
			spelling = "-" + flag.Shorthand + ", " + spelling
		}
		switch {
		case value == "":
		case flag.NoOptDefVal != "":
			spelling += "[=" + value + "]"
		default:
			spelling += " " + value
		}
		all = append(all, option{flag.Name, spelling, meaning})
	})
	return all
}

func description(cmd *cobra.Command) string { return cmp.Or(cmd.Long, cmd.Short+".") }

// example returns the command's example without the indent that the help gives it.
func example(cmd *cobra.Command) string {
	return strings.TrimPrefix(strings.ReplaceAll("\n"+strings.Trim(cmd.Example, "\n"), "\n  ", "\n"), "\n")
}

// words returns the command as it is typed after "git scmproj".
func words(cmd *cobra.Command) string {
	return strings.TrimPrefix(cmd.CommandPath(), cmd.Root().CommandPath()+" ")
}
