package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/patch"
)

func newPatchSyncCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "sync [COMPONENT...]",
		Short: "Merge and test what is new on the branches that you subscribe to",
		Long: `Merge each subscribed branch into its component, on top of your own commits, and run the
subscription's test. Where a merge or the test fails, the component stays exactly as it is. "pull" does
the same at its end.

Like any override, the result is pinned only when you name the component: git scmproj snapshot COMPONENT.`,
		Example:           `  git scmproj patch sync`,
		ValidArgsFunction: a.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			sync := func(s *patch.Session) (*patch.News, error) { return s.Sync(cmd.Context(), args) }
			return runPatch(cmd.Context(), a, sync, func(news *patch.News) {
				switch {
				case len(news.Trials)+len(news.Refusals) > 0:
				case news.Subscriptions == 0:
					a.console.Done("You subscribe to no branch. To start: git scmproj subscribe COMPONENT BRANCH")
				default:
					a.console.Done("You have all that is on the subscribed branches.")
				}
				a.printNews(news)
			})
		},
	}
}

// afterPull applies the subscriptions and prints the inbox. It returns nil if there is neither.
func (a *app) afterPull(ctx context.Context, w *engine.Workspace) (*patch.News, error) {
	news, err := a.patchSession(w).AfterPull(ctx)
	if news != nil && !a.json {
		a.printNews(news)
	}
	return news, err
}

// afterFailedPull names the patches that are released, since switching may be what settles the failure.
func (a *app) afterFailedPull(ctx context.Context, w *engine.Workspace) {
	if !a.json && ctx.Err() == nil {
		// The pull's own error matters more than one from here.
		notices, _ := a.patchSession(w).AfterFailedPull(ctx)
		a.printNotices(notices)
	}
}

func (a *app) printNews(news *patch.News) {
	for _, t := range news.Trials {
		a.printTrial(t)
	}
	a.printMoves(news.Actions)
	for _, switched := range news.Switches {
		a.printSwitch(switched)
	}
	a.printNotices(news.Notices)
}
