package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

type snapshotOptions struct {
	check, resolve bool
}

type snapshotDocument struct {
	DryRun bool `json:"dryRun"`
	commit.PinSummary
}

func newSnapshotCommand(inv *invocation) *cobra.Command {
	var options snapshotOptions
	cmd := &cobra.Command{
		Use:   "snapshot [COMPONENT...]",
		Short: "Pin each component at the commit that is checked out",
		Long: `Write the checked-out commit of each component, or of the named ones, into the
snapshot, for you to commit. A missing component keeps its pin, and one that is
no longer listed loses it.

Unless you name it, a component also keeps its pin if you have overridden it,
or if it is out of date: its pin has moved since it was checked out.`,
		Example:           `  git scmproj snapshot libs/engine`,
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.snapshot(cmd.Context(), options, args) },
	}
	cmd.Flags().BoolVar(&options.check, "check", false, "write nothing; exit with 1 if a pin would change, is missing or has no component")
	cmd.Flags().BoolVar(&options.resolve, "resolve", false, "resolve a merge conflict in the snapshot")
	cmd.MarkFlagsMutuallyExclusive("check", "resolve")
	return cmd
}

func (inv *invocation) snapshot(ctx context.Context, options snapshotOptions, words []string) error {
	if options.resolve && len(words) > 0 {
		return usageError("--resolve is for the whole snapshot, and takes no component")
	}
	if options.resolve {
		return inv.resolveSnapshot(ctx)
	}
	record := inv.app().Snapshot
	if options.check {
		record = inv.app().CheckSnapshot
	}
	pinned, err := record(ctx, words)
	if pinned.SnapshotReport == nil {
		return err
	}
	document := snapshotDocument{inv.dryRun || options.check, commit.SummarizePins(pinned.Plans)}
	defer inv.printKeptPins(pinned.Kept)
	return cmp.Or(err, show(inv, document, func() {
		if inv.printSnapshot(document, options.check); options.check {
			for _, unpinned := range document.Unpinned {
				inv.console.Tell(unpinned + ": it has no pin")
			}
		}
		if inv.dryRun && err == nil {
			inv.console.Note(dryRunNote)
		}
	}))
}

func (inv *invocation) printSnapshot(document snapshotDocument, check bool) {
	switch {
	case document.DryRun && len(document.Files) > 0 && (!check || len(document.Pins) > 0):
		for _, file := range document.Files {
			inv.console.Diff(file.Diff)
		}
	case len(document.Pins) == 0 && (!check || len(document.Unpinned) == 0):
		inv.console.Done("No pin has changed.")
	case !inv.console.Quiet && len(document.Pins) > 0:
		rows := make([]ui.Row, len(document.Pins))
		for i, pin := range document.Pins {
			rows[i] = pinRow(pin)
		}
		inv.console.Table(rows)
	}
}

func pinRow(pin commit.PinChange) ui.Row {
	if pin.New == "" {
		return ui.Row{{Text: pin.Name, Style: ui.Bold}, {Text: "unpinned", Style: ui.Yellow}, {Text: "no component has this name"}}
	}
	return ui.Row{{Text: pin.Path, Style: ui.Bold}, {Text: "pinned", Style: ui.Green}, {Text: actionDetail(engine.Action{From: pin.Old, To: pin.New})}}
}

func (inv *invocation) printKeptPins(kept commit.KeptPins) {
	for _, remark := range kept.Overridden {
		inv.console.Note(remark)
	}
	if kept.Stale != "" {
		inv.console.Tell(kept.Stale)
	}
}
