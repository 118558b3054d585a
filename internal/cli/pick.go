package cli

import "github.com/spf13/cobra"

func newRevertCommand(inv *invocation) *cobra.Command {
	cmd, _ := newPickCommand(inv, &cobra.Command{
		Use:   "revert REV... | --continue | --abort",
		Short: "Revert a commit of the root, in its components too",
		Long: `Revert a commit of the root. Each component whose pin it moved gets commits
that revert its part, and those are pinned.`,
		Example: `  git scmproj revert HEAD`,
	})
	return cmd
}

func newCherryPickCommand(inv *invocation) *cobra.Command {
	cmd, flags := newPickCommand(inv, &cobra.Command{
		Use:   "cherry-pick REV... | --continue | --abort",
		Short: "Copy a commit of the root, and its commits in the components",
		Long: `Copy a commit of the root, or a range A..B, to this branch. Each component
whose pin it moved gets copies of its commits, and those are pinned.`,
		Example: `  git scmproj cherry-pick -x 41d8cd9`,
	})
	cmd.Flags().BoolVarP(&flags.NotesOrigin, "note-origin", "x", false, "say in each message which commit it is a copy of")
	return cmd
}

func newPickCommand(inv *invocation, cmd *cobra.Command) (*cobra.Command, *sequenceFlags) {
	flags := new(sequenceFlags)
	flags.add(inv, cmd, cobra.MinimumNArgs(1))
	cmd.Flags().IntVarP(&flags.Mainline, "mainline", "m", 0, "for a merge commit: take its change against parent `N`, usually 1")
	acceptNoEdit(cmd)
	return cmd, flags
}
