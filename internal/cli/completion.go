package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/manual"
)

func newCompletionCommand(inv *invocation) *cobra.Command {
	scripts := map[string]string{}
	var shells []cobra.Completion
	for _, completion := range manual.Completions() {
		scripts[completion.Shell], shells = completion.Script, append(shells, completion.Shell)
	}
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for bash, zsh or fish",
		Long: `Print the script that completes commands, flags, components and subsets.
"git scmproj install-manual" installs it for all three shells.`,
		Example: `  source <(git scmproj completion bash)
  git scmproj completion zsh > "${fpath[1]}/_git-scmproj"`,
		ValidArgs: shells,
		Args:      cobra.MatchAll(cobra.ExactArgs(1), cobra.OnlyValidArgs),
		RunE: func(_ *cobra.Command, args []string) error {
			_, err := inv.console.Data(scripts[args[0]])
			return err
		},
	}
}
