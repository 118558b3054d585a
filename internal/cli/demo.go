package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/demo"
	"github.com/scmproj/git-scmproj/internal/cli/manual"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

type demoDocument struct {
	*demo.Stage
	DryRun bool         `json:"dryRun"`
	Scenes []demo.Scene `json:"scenes"`
}

func newDemoCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "demo [DIR]",
		Short: "Watch it work, on a few small local repositories",
		Long: `Build a small project in DIR, or in a temporary directory, and clone, commit,
pull, publish and undo there, showing each command. It uses no network and none
of your git settings. The workspace stays, for you to play in.`,
		Example: `  git scmproj demo playground`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := ""
			if len(args) > 0 {
				dir = inv.path(args[0])
			}
			return inv.demo(cmd.Context(), dir)
		},
	}
}

func (inv *invocation) demo(ctx context.Context, dir string) (err error) {
	var stage *demo.Stage
	if !inv.dryRun {
		if _, err := inv.app().Git().Check(ctx); err != nil {
			return err
		}
		if stage, err = demo.Build(ctx, inv.runner, dir); err != nil {
			return err
		}
	}
	return render(inv, func() (demoDocument, error) {
		return demoDocument{stage, inv.dryRun, demo.Story()}, inv.playDemo(ctx, stage, io.Discard)
	}, func() error { return inv.printDemo(ctx, stage) })
}

func (inv *invocation) printDemo(ctx context.Context, stage *demo.Stage) error {
	out, _ := inv.console.Unmasked()
	if inv.console.Quiet {
		out = io.Discard
	}
	if err := inv.playDemo(ctx, stage, out); err != nil {
		return err
	}
	if stage == nil {
		inv.console.Note("This was a dry run: nothing was run.")
		return nil
	}
	inv.console.Say("The workspace is yours to play in:")
	inv.console.Say("  cd " + refusal.Word(stage.Workspace))
	if stage.Bin != "" {
		inv.console.Say("  export PATH=" + refusal.Word(stage.Bin) + `:"$PATH"`)
	}
	inv.console.Say("  git scmproj help")
	return nil
}

// playDemo shows each line of the story, and if there is a stage runs it, and then hands the stage over.
func (inv *invocation) playDemo(ctx context.Context, stage *demo.Stage, out io.Writer) error {
	write := func(style ui.Style, text string) { _, _ = io.WriteString(out, inv.console.Paint(style, text)+"\n") }
	for _, scene := range demo.Story() {
		write(ui.Cyan, manual.Wrap(scene.Title, "# ", "# "))
		for _, line := range scene.Lines {
			if write(ui.Bold, "$ "+line); stage == nil {
				continue
			}
			if err := stage.Play(ctx, scene, line, out); err != nil {
				return err
			}
		}
		write(ui.Plain, "")
	}
	if stage == nil {
		return nil
	}
	email, _ := inv.app().Git().Setting(ctx, stage.Dir, "user.email")
	return stage.HandOver(ctx, email != "")
}
