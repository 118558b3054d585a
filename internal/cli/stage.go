package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/stage"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newStageCommand(inv *invocation) *cobra.Command {
	var options stage.Options
	var all bool
	cmd := &cobra.Command{
		Use:   "stage [-A] [PATH...]",
		Short: "Stage files, in whichever repository they are",
		Long: `Do what "git add" does, in each repository that the paths reach. A directory
includes the components below it. In Bazaar, it adds a new file.`,
		Example: `  git scmproj stage libs/engine/src/io.c libs/net`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Paths = args; len(args) == 0 && !all {
				return usageError("stage needs a path, or -A for every change")
			}
			return inv.stage(cmd.Context(), options, "staged", "would stage")
		},
	}
	cmd.Flags().BoolVarP(&all, "all", "A", false, "with no PATH: stage every change and new file")
	cmd.Flags().BoolVarP(&options.Force, "force", "f", false, "stage ignored files too")
	return cmd
}

func newUnstageCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:     "unstage PATH...",
		Short:   "Unstage files, and keep their changes",
		Long:    `Do what "git restore --staged" does, in each repository that the paths reach.`,
		Example: `  git scmproj unstage libs/engine/notes.txt`,
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return inv.stage(cmd.Context(), stage.Options{Paths: args, Unstage: true}, "unstaged", "would unstage")
		},
	}
}

type stageDocument struct {
	*stage.Report
	Refusals []refusal.Reason `json:"refusals"`
}

func (inv *invocation) stage(ctx context.Context, options stage.Options, did, would string) error {
	report, err := inv.app().Stage(ctx, options)
	if report == nil {
		return inv.refuse(err)
	}
	return cmp.Or(err, show(inv, stageDocument{report, refusalsOf(err)}, func() {
		if inv.dryRun {
			for _, file := range report.Paths {
				inv.console.Say(would + " " + file)
			}
			inv.console.Note(dryRunNote)
		} else if err == nil {
			inv.done(refusal.Capital(did) + " " + refusal.Count(len(report.Paths), "file") + ".")
		}
	}))
}
