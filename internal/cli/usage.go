package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// explainUsage rewords cobra's judgement of a command line, and adds the way to get it right.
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
