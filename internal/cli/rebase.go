package cli

import "github.com/spf13/cobra"

func newRebaseCommand(inv *invocation) *cobra.Command {
	return new(sequenceFlags).add(inv, &cobra.Command{
		Use:   "rebase [UPSTREAM] | --continue | --abort",
		Short: "Replay the topic's commits on another branch, in every repository",
		Long: `Rebase the root on UPSTREAM, and the topic's commits in each component on UPSTREAM's pin, pushed or not.
Each rewritten commit of the root pins the commits that its old pins became.

UPSTREAM defaults to the remote's default branch. A remote's branch is fetched first.`,
		Example: `  git scmproj rebase
  git scmproj rebase origin/release
  git scmproj rebase --continue`,
	}, cobra.MaximumNArgs(1))
}
