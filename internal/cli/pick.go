package cli

import "github.com/spf13/cobra"

func newRevertCommand(inv *invocation) *cobra.Command {
	cmd, _ := newPickCommand(inv, &cobra.Command{
		Use:   "revert REV... | --continue | --abort",
		Short: "Take back a commit of the root, with new commits in its components",
		Long: `Revert a commit of the root. Each component whose pin it moved gets the commits that revert its part, and
those are pinned. No pin goes back, so the next "update" does not bring the change in again.`,
		Example: `  git scmproj revert HEAD
  git scmproj revert --mainline 1 41d8cd9`,
	})
	return cmd
}

func newCherryPickCommand(inv *invocation) *cobra.Command {
	cmd, flags := newPickCommand(inv, &cobra.Command{
		Use:   "cherry-pick REV... | --continue | --abort",
		Short: "Copy a commit of the root to this branch, with its commits in the components",
		Long: `Copy a commit of the root, or a range A..B. Each component whose pin it moved gets copies of those commits on
top of its present pin, and those are pinned.`,
		Example: `  git scmproj cherry-pick -x 41d8cd9`,
	})
	cmd.Flags().BoolVarP(&flags.NotesOrigin, "note-origin", "x", false, "say in each message which commit it is a copy of")
	return cmd
}

func newPickCommand(inv *invocation, cmd *cobra.Command) (*cobra.Command, *sequenceFlags) {
	flags := new(sequenceFlags)
	flags.add(inv, cmd, cobra.MinimumNArgs(1))
	cmd.Flags().IntVarP(&flags.Mainline, "mainline", "m", 0, "for a merge commit: take its change against parent `N`, mostly 1")
	acceptNoEdit(cmd)
	return cmd, flags
}
