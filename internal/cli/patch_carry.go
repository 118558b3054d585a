package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/carry"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

type carryDocument struct {
	*carry.Report
	Refusals []refusal.Reason `json:"refusals"`
}

func newPatchCarryCommand(inv *invocation) *cobra.Command {
	var options carry.Options
	cmd := &cobra.Command{
		Use:   "carry COMPONENT",
		Short: "Keep your commits in a component as patch files",
		Long: `Store the commits that you made in a component as patch files in the project.
Every checkout then applies them on top of the pin, and publish never pushes
them. Run it again after you change those commits.`,
		Example:           `  git scmproj patch carry zlib`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: inv.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Component = args[0]
			report, err := inv.app().CarryPatches(cmd.Context(), options)
			if report == nil {
				return inv.refuse(err)
			}
			return cmp.Or(err, show(inv, carryDocument{report, refusalsOf(err)}, func() { inv.printCarried(report) }))
		},
	}
	cmd.Flags().StringVar(&options.Dir, "to", "", "the first time: store them in `DIR` instead of patches/NAME")
	return cmd
}

func (inv *invocation) printCarried(report *carry.Report) {
	inv.printResult(report.Result)
	switch {
	case len(report.Files) == 0:
		inv.done("The files hold its commits already.")
	case report.AwaitsPin:
		inv.done(changedFiles(report.Result))
		inv.done("They are for " + report.Base.Short() + " now. Run the command again that was to move it there.")
	default:
		inv.done(changedFiles(report.Result))
		inv.done("Next: git scmproj commit -m MESSAGE")
	}
}
