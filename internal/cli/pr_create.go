package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/pr"
	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/forge"
)

type proposedDocument struct {
	pullRequestsDocument
	Pushes []publish.Push `json:"pushes"`
}

func newPRCreateCommand(inv *invocation) *cobra.Command {
	var options app.ProposeOptions
	cmd := &cobra.Command{
		Use:   "create",
		Short: "Publish the topic, and open its pull requests",
		Long: `Publish the topic, and open a pull request in each repository that it changes.
They link to each other. Run it again to update them.`,
		Example:           `  git scmproj pr create --title 'Read in larger blocks' --draft`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, _ []string) error { return inv.createPullRequests(cmd.Context(), options) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&options.Title, "title", "t", "", "the `TITLE`; by default the first commit's subject")
	flags.StringVarP(&options.Body, "body", "b", "", "start each description with `TEXT`")
	flags.StringVar(&options.Base, "base", "", "merge into `BRANCH` instead of the root's default branch")
	flags.BoolVar(&options.Draft, "draft", false, "open them as drafts")
	flags.BoolVar(&options.Ready, "ready", false, "mark drafts as ready for review")
	addPushFlags(cmd, &options.Lease, &options.Remote)
	cmd.MarkFlagsMutuallyExclusive("draft", "ready")
	return cmd
}

func (inv *invocation) createPullRequests(ctx context.Context, options app.ProposeOptions) error {
	done, err := inv.app().CreatePullRequests(ctx, options)
	if done.Published == nil {
		return inv.refusePullRequests(err)
	}
	if done.Published.HasPushed() {
		defer inv.noteInDryRun(pushUntold)
	}
	report := cmp.Or(done.Report, pr.NewReport(inv.dryRun))
	return cmp.Or(err, show(inv, proposedDocument{pullRequestsDocument{report, refusalsOf(err)}, done.Published.Pushes}, func() {
		published := *done.Published
		published.Pushes = nil
		for _, push := range done.Published.Pushes {
			// A forge answers a push with a link to open a pull request, which is of no use here.
			if push.Said = ""; !push.UpToDate {
				published.Pushes = append(published.Pushes, push)
			}
		}
		inv.printPushes(&published)
		inv.printPullRequestActions(report, func(entry pr.Entry) string {
			if entry.State == forge.Open {
				return "up to date"
			}
			return string(entry.State)
		})
		if inv.noteInDryRun(dryRunNote); err == nil {
			inv.done("To see how they stand: git scmproj pr status")
		}
	}))
}
