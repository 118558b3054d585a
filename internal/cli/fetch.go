package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newFetchCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "fetch [REV...]",
		Short: "Download what a checkout needs, for use offline",
		Long: `Download all that a checkout of the project needs, as it is on disk or at these
revisions of the root. Nothing moves, and "git scmproj checkout --offline" then
works. To fetch the root itself, use "git fetch".`,
		Example: `  git fetch && git scmproj fetch origin/main v2.0`,
		RunE:    func(cmd *cobra.Command, args []string) error { return inv.fetch(cmd.Context(), args) },
	}
}

func (inv *invocation) fetch(ctx context.Context, revisions []string) error {
	result, err := inv.app().Fetch(ctx, revisions)
	return inv.report(result, err, func() {
		if len(result.Actions) == 0 {
			inv.done("Everything is downloaded already.")
		} else {
			inv.done("Downloaded " + refusal.Count(len(result.Actions), "revision") + "; nothing has moved.")
		}
	})
}
