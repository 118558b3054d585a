package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/mergedriver"
)

func newMergeDriverCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "merge-driver BASE THIS OTHER [PATH]",
		Short: "Merge a snapshot or a project.cfg (git calls this)",
		Long: `Merge three versions of a snapshot, or of a project.cfg if PATH names one, and
write the result to THIS. Where both sides moved a pin, THIS wins by default,
with a warning. It exits with 1 if a conflict is left.`,
		Example: `  git scmproj merge-driver base ours theirs`,
		Args:    cobra.RangeArgs(3, 4),
		RunE: func(cmd *cobra.Command, args []string) error {
			inv.startedByGit()
			report, err := inv.app().MergeFile(cmd.Context(), mergedriver.Options{
				Base: inv.path(args[0]), This: inv.path(args[1]), Other: inv.path(args[2]), Path: first(args[3:]),
			})
			if err != nil {
				return err
			}
			for _, pin := range report.Dropped {
				inv.console.Warn(pin.Warning())
			}
			err = show(inv, report, func() { inv.printMergeDiff(report) })
			if report.Conflict != nil {
				return report.Conflict
			}
			return err
		},
	}
}

func (inv *invocation) printMergeDiff(report *mergedriver.Report) {
	if report.DryRun {
		for _, file := range report.Files {
			inv.console.Diff(file.Diff)
		}
		inv.console.Note(dryRunNote)
	}
}
