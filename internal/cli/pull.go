package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/pull"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

type pullDocument struct {
	*pull.Report
	Refusals []refusal.Reason `json:"refusals"`
	Patches  *patch.News      `json:"patches,omitempty"`
}

func newPullCommand(inv *invocation) *cobra.Command {
	var options app.PullOptions
	var rebase, noRebase bool
	cmd := &cobra.Command{
		Use:     "pull [--rebase] [REMOTE BRANCH]",
		Aliases: []string{"project-update"},
		Short:   "Pull the root, and bring the components to its new pins",
		Long: `Pull the root as "git pull" would, and check out the components at the new
pins. Your commits in a component are rebased on its new pin, or merged with it
if you have pushed them.

On a conflict nothing changes, and you are told how to resolve it.
"git scmproj undo" undoes the whole pull.`,
		Example: `  git scmproj pull
  git scmproj pull --rebase origin main`,
		Args:              cobra.MaximumNArgs(2),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				options.From = vcs.RemoteBranch{Remote: args[0], Branch: first(args[1:])}
			}
			if rebase {
				options.Mode = vcs.ByRebase
			} else if noRebase || cmd.Flags().Changed("rebase") {
				options.Mode = vcs.ByMerge
			}
			return inv.pull(cmd.Context(), options)
		},
	}
	addIntegratingFlags(cmd, &options.IntegrateOptions)
	cmd.Flags().BoolVarP(&rebase, "rebase", "r", false, "rebase your commits, pushed or not, in the components too")
	cmd.Flags().BoolVar(&noRebase, "no-rebase", false, "merge in the root, whatever the settings say")
	cmd.MarkFlagsMutuallyExclusive("rebase", "no-rebase")
	return cmd
}

func (inv *invocation) pull(ctx context.Context, options app.PullOptions) error {
	pulled, err := inv.app().Pull(ctx, options)
	if pulled.Report == nil {
		return inv.refuseWith(err, func() { inv.printNotices(pulled.Released) })
	}
	document := pullDocument{Report: pulled.Report, Refusals: []refusal.Reason{}, Patches: pulled.Patches}
	if pulled.Patches != nil {
		defer inv.noteInDryRun(patchUntold)
	}
	if !pulled.Complete {
		document.Refusals = refusalsOf(err)
	}
	return cmp.Or(err, show(inv, document, func() { inv.printPull(pulled) }))
}

func (inv *invocation) printPull(pulled pull.Outcome) {
	report := pulled.Report
	inv.printResult(report.Result)
	switch {
	case !pulled.Complete:
	case report.Upstream == "":
		inv.done("The root has no remote to pull from; its components are up to date.")
	case len(report.Incoming) > 0:
		inv.done("Pulled " + refusal.Count(len(report.Incoming), "commit") + " from " + report.Upstream + ".")
	case len(report.Actions) > 0:
		inv.done("The root is up to date with " + report.Upstream + ".")
	default:
		inv.done("Already up to date with " + report.Upstream + ".")
	}
	inv.next(app.NextAfterPull(pulled))
	if pulled.Patches != nil {
		inv.printNews(pulled.Patches)
	}
}
