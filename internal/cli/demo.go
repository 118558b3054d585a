package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/demo"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/ui"
)

type demoDocument struct {
	*demo.Stage
	DryRun bool         `json:"dryRun"`
	Scenes []demo.Scene `json:"scenes"`
}

func newDemoCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "demo [DIR]",
		Short: "See it all work, on a few small local repositories",
		Long: `Build a project of three components in DIR, or in a new temporary directory, and really run a clone,
a change, a snapshot, a conflicting merge and "run" there, showing each command. It uses no network
and none of your git settings. The workspace stays, for you to play in.`,
		Example: `  git scmproj demo
  git scmproj demo playground`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := ""
			if len(args) > 0 {
				dir = a.path(args[0])
			}
			return a.demo(cmd.Context(), dir)
		},
	}
}

func (a *app) demo(ctx context.Context, dir string) (err error) {
	var stage *demo.Stage
	if !a.dryRun {
		if _, err := a.systems().Git.Check(ctx); err != nil {
			return err
		}
		if stage, err = demo.Build(ctx, a.runner, dir); err != nil {
			return err
		}
	}
	if err := a.playDemo(ctx, stage); err != nil {
		return err
	}
	if stage != nil {
		email, _ := a.systems().Git.Setting(ctx, stage.Dir, "user.email")
		if err := stage.HandOver(ctx, email != ""); err != nil {
			return err
		}
	}
	switch {
	case a.json:
		return ui.JSON(a.console, demoDocument{stage, a.dryRun, demo.Story()})
	case stage == nil:
		a.console.Note("This was a dry run: nothing was run.")
	default:
		a.console.Say("The workspace is yours to play in:")
		a.console.Say("  cd " + refusal.Word(stage.Workspace))
		if stage.Bin != "" {
			a.console.Say("  export PATH=" + refusal.Word(stage.Bin) + `:"$PATH"`)
		}
		a.console.Say("  git scmproj help")
	}
	return nil
}

// playDemo shows each line of the story, and runs it if there is a stage.
func (a *app) playDemo(ctx context.Context, stage *demo.Stage) error {
	out := a.console.Out
	if a.json || a.console.Quiet {
		out = io.Discard
	}
	show := func(style ui.Style, text string) { _, _ = io.WriteString(out, a.console.Paint(style, text)+"\n") }
	for _, scene := range demo.Story() {
		show(ui.Cyan, "# "+scene.Title)
		for _, line := range scene.Lines {
			if show(ui.Bold, "$ "+line); stage == nil {
				continue
			}
			if err := stage.Play(ctx, scene, line, out); err != nil {
				return err
			}
		}
		show(ui.Plain, "")
	}
	return nil
}
