package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchInboxCommand(inv *invocation) *cobra.Command {
	var options patch.InboxOptions
	cmd := &cobra.Command{
		Use:   "inbox [COMPONENT | FILE]...",
		Short: "List what is new for you, and how to act on it",
		Long: `List requests to try a patch, news of your own patches, and for a maintainer
new patches and reports. A notice stays until you act on it or clear it. A FILE
is a patch, request or report that someone sent you.`,
		Example: `  git scmproj patch inbox
  git scmproj patch inbox reads.bundle`,
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Words = args
			result, err := inv.app().Inbox(cmd.Context(), options)
			return reportPatch(inv, result, err, func(inbox *patch.Inbox) {
				inv.printNotices(inbox.Notices)
				if len(inbox.Notices)+len(inbox.Refusals) == 0 {
					inv.console.Done("Nothing is new for you.")
				} else if options.Clear {
					inv.done("Cleared " + refusal.Count(len(inbox.Notices), "notice") + ".")
				}
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&options.Remote, "remote", "", "also ask a fork, from now on: a `URL`, or a remote of the component")
	flags.BoolVar(&options.Clear, "clear", false, "show the notices for the last time")
	flags.BoolVarP(&options.All, "all", "a", false, "also show cleared notices, and those meant for a maintainer")
	return cmd
}

func (inv *invocation) printNotices(notices []patch.Notice) {
	for _, notice := range notices {
		inv.console.Say(notice.Label() + ": " + notice.Text)
		for _, detail := range notice.Details {
			inv.console.Say("    " + detail)
		}
		if notice.Next != "" {
			inv.console.Say("  next: " + notice.Next)
		}
	}
}
