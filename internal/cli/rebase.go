package cli

import "github.com/spf13/cobra"

func newRebaseCommand(inv *invocation) *cobra.Command {
	return new(sequenceFlags).add(inv, &cobra.Command{
		Use:   "rebase [UPSTREAM] | --continue | --abort",
		Short: "Rebase the topic on another branch, in every repository",
		Long: `Rebase the root on UPSTREAM, and the topic's commits in each component on
UPSTREAM's pin. UPSTREAM defaults to the remote's default branch, and a
remote's branch is fetched first.`,
		Example: `  git scmproj rebase origin/release`,
	}, cobra.MaximumNArgs(1))
}
