package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

func newMergeCommand(inv *invocation) *cobra.Command {
	flags := new(sequenceFlags)
	cmd := flags.add(inv, &cobra.Command{
		Use:   "merge BRANCH | --continue | --abort",
		Short: "Merge a branch, in the root and in the components",
		Long: `Merge BRANCH into the root. Where both sides moved a pin, the two commits are
merged in the component, and the result is pinned. A remote's branch is fetched
first.`,
		Example: `  git scmproj merge origin/main
  git scmproj merge --no-ff faster-reads`,
	}, cobra.ExactArgs(1))
	cmd.Flags().StringVarP(&flags.Message, "message", "m", "", "the `MESSAGE` of the root's merge commit")
	var ff, noFF, ffOnly bool
	cmd.Flags().BoolVar(&ff, "ff", false, "fast-forward if possible, whatever merge.ff says")
	cmd.Flags().BoolVar(&noFF, "no-ff", false, "always make a merge commit in the root")
	cmd.Flags().BoolVar(&ffOnly, "ff-only", false, "refuse unless the root can fast-forward")
	cmd.MarkFlagsMutuallyExclusive("ff", "no-ff", "ff-only")
	cmd.PreRun = func(*cobra.Command, []string) {
		switch {
		case ff:
			flags.Mode = vcs.ByMerge
		case noFF:
			flags.Mode = vcs.AlwaysMerge
		case ffOnly:
			flags.Mode = vcs.FastForwardOnly
		}
	}
	acceptNoEdit(cmd)
	return cmd
}
