package cli

import (
	"cmp"
	"context"
	"path"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

type snapshotOptions struct {
	check, resolve bool
}

type snapshotDocument struct {
	DryRun bool                `json:"dryRun"`
	Pins   []pinChange         `json:"pins"`
	Files  []engine.FileChange `json:"files"`
	// Stale and Unpinned hold paths: of the components that kept their pin, and of those that have none.
	Stale    []string `json:"stale"`
	Unpinned []string `json:"unpinned"`
}

// A pinChange has no path and no new pin when the component is gone.
type pinChange struct {
	Name string       `json:"name"`
	Path string       `json:"path"`
	Old  vcs.Revision `json:"old"`
	New  vcs.Revision `json:"new"`
}

func newSnapshotCommand(inv *invocation) *cobra.Command {
	var options snapshotOptions
	cmd := &cobra.Command{
		Use:   "snapshot [COMPONENT...]",
		Short: "Pin each component where it is now",
		Long: `Record the checked-out revision of each component, or of the named ones, in the snapshot. A missing
component keeps its pin, and one that is no longer listed loses it.

A component is stale when its pin moved, as after a plain "git pull", and it has not been checked out
since. It keeps its pin, as does one that you have overridden, unless you name it.`,
		Example: `  git scmproj snapshot
  git scmproj snapshot libs/engine
  git scmproj snapshot --check`,
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.snapshot(cmd.Context(), options, args) },
	}
	cmd.Flags().BoolVar(&options.check, "check", false, "write nothing; exit with 1 if a pin would change, is missing or has no component")
	cmd.Flags().BoolVar(&options.resolve, "resolve", false, "settle a conflict that a merge without the driver left in the snapshot")
	cmd.MarkFlagsMutuallyExclusive("check", "resolve")
	return cmd
}

func (inv *invocation) snapshot(ctx context.Context, options snapshotOptions, words []string) error {
	if options.resolve && len(words) > 0 {
		return usageError("--resolve settles the whole snapshot, and takes no component")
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
	document := newSnapshotDocument(pinned.SnapshotReport, !inv.dryRun && !options.check)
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

func newSnapshotDocument(report *commit.SnapshotReport, written bool) snapshotDocument {
	document := snapshotDocument{DryRun: !written, Pins: []pinChange{}, Files: []engine.FileChange{}, Stale: []string{}, Unpinned: []string{}}
	for _, plan := range report.Plans {
		for _, entry := range plan.Entries {
			switch {
			case entry.Verdict == engine.Recorded:
				document.Pins = append(document.Pins, pinChange{Name: entry.Name, Path: entry.Path, Old: entry.Pin, New: entry.Head})
			case entry.Verdict == engine.Stale:
				document.Stale = append(document.Stale, entry.Path)
			case entry.Pin == "":
				document.Unpinned = append(document.Unpinned, entry.Path)
			}
		}
		for _, orphan := range plan.Orphans {
			document.Pins = append(document.Pins, pinChange{Name: path.Join(plan.Project.Path, orphan.Name), Old: orphan.Pin})
		}
		document.Files = append(document.Files, plan.Files...)
	}
	return document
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

func pinRow(pin pinChange) ui.Row {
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
