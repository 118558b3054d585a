package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
)

// explainUsage rewords cobra's error about a command line, and adds the way to get it right.
func explainUsage(cmd *cobra.Command, err error) error {
	problem := err.Error()
	switch given := cmd.Flags().Args(); {
	case strings.HasPrefix(problem, "if any flags in the group"):
		set := problem[strings.LastIndex(problem, "[")+1 : strings.LastIndex(problem, "]")]
		problem = "--" + strings.Join(strings.Fields(set), " and --") + " do not go together"
	case strings.HasPrefix(problem, "unknown command"):
		problem = cmd.Name() + " takes no arguments, and got " + refusal.Word(first(given))
	case strings.Contains(problem, "arg(s)") && len(given) == 0:
		problem = cmd.Name() + " needs an argument"
	case strings.Contains(problem, "arg(s)"):
		problem = cmd.Name() + " does not take " + refusal.Count(len(given), "argument")
	}
	return refusal.New(problem, "usage: "+cmd.UseLine()+"\nfor more: "+cmd.CommandPath()+" -h")
}

// knownCommand is the Args of a command that only holds others.
func knownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, sub := range cmd.Commands() {
		names = slices.Concat(names, []string{sub.Name()}, sub.Aliases)
	}
	message := fmt.Sprintf("%q is not a command", args[0])
	meant := cmp.Or(spelling.Nearest(args[0], names), first(cmd.SuggestionsFor(args[0])))
	if (args[0] == "help" || args[0] == "version") && cmd.Flags().Lookup(args[0]) != nil {
		meant = "--" + args[0]
	}
	if meant != "" {
		message += "; did you mean: " + cmd.CommandPath() + " " + meant
	}
	return usageError(message)
}
