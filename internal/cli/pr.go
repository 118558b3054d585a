package cli

import "github.com/spf13/cobra"

func newPRCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "pr COMMAND",
		Short:   "Work with changes under review",
		Long:    "Work with changes under review.",
		Example: "  git scmproj pr checkout engine 1234",
		Args:    knownCommand,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newPRCheckoutCommand(inv))
	return cmd
}

func newPRCheckoutCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:     "checkout COMPONENT CHANGE[/PATCHSET]",
		Short:   "Check out a change of Gerrit's",
		Long:    `Download a change from Gerrit and check it out. "." is the root.`,
		Example: "  git scmproj pr checkout engine 1234/2",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return inv.checkoutChange(cmd.Context(), args[0], args[1])
		},
	}
}
