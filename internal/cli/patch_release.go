package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchReleaseCommand(inv *invocation) *cobra.Command {
	var options patch.ReleaseOptions
	var squash, rebase bool
	cmd := &cobra.Command{
		Use:   "release [COMPONENT] PATCH --to BRANCH...",
		Short: "Merge a patch into release branches, and push them",
		Long: `Merge a patch into release branches and push them, all or none. Your files do
not change. A merge includes all that the patch builds on; for an older branch,
--squash and --rebase take only its own changes.`,
		Example:           `  git scmproj patch release libs/engine reads --to main beta`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: inv.onComponent(app.Arity{Least: 1, Most: -1}, func(cmd *cobra.Command, component string, rest []string) error {
			options.Component, options.Patch, options.To, options.Method = component, rest[0], append(options.To, rest[1:]...), patch.Merge
			if squash {
				options.Method = patch.Squash
			} else if rebase {
				options.Method = patch.Rebase
			}
			result, err := inv.app().ReleasePatch(cmd.Context(), options)
			return reportPatch(inv, result, err, inv.printRelease)
		}),
	}
	addTargetsFlag(cmd, &options.To, "release it to `BRANCH`; more may follow")
	flags := cmd.Flags()
	flags.StringVar(&options.From, "from", "", "start a branch that the library lacks at `REV`")
	flags.BoolVar(&squash, "squash", false, "make one commit of the patch, in its author's name")
	flags.BoolVar(&rebase, "rebase", false, "rebase the patch's commits on each branch")
	flags.StringVarP(&options.Message, "message", "m", "", "use `TEXT` for the merge or the squashed commit")
	cmd.MarkFlagsMutuallyExclusive("squash", "rebase")
	cmd.MarkFlagsMutuallyExclusive("message", "rebase")
	return cmd
}

func (inv *invocation) printRelease(release *patch.Release) {
	verb := map[patch.Method]string{
		patch.Merge: inv.did("merged", "would merge"), patch.Squash: inv.did("squashed", "would squash"), patch.Rebase: inv.did("rebased", "would rebase"),
	}[release.Method]
	rows := make([]ui.Row, len(release.Branches))
	for i, landing := range release.Branches {
		rows[i] = ui.Row{{Text: landing.Branch, Style: ui.Bold}, {Text: verb, Style: ui.Green}, {Text: landing.From.Short() + " -> " + landing.To.Short()}}
		if landing.From == landing.To {
			rows[i] = ui.Row{rows[i][0], {Text: "has it already"}, {Text: landing.To.Short()}}
		}
		if landing.New {
			inv.console.Tell(landing.Branch + inv.did(" is a new branch, which starts at ", " would be a new branch, and start at ") + landing.From.Short() + ": " + landing.StartsAt)
		}
		if landing.Extra > 0 {
			inv.console.Warn(landing.Branch + inv.did(" also got ", " would also get ") + refusal.Count(landing.Extra, "commit") +
				" that the patch builds on; --squash and --rebase take only its own")
		}
	}
	inv.printRows(rows)
	inv.done("The patch " + release.Patch + " is released.")
}
