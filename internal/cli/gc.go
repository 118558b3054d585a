package cli

import (
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/gc"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/cache"
)

// gcDocument is the JSON of gc.
type gcDocument struct {
	DryRun bool `json:"dryRun"`
	gc.Report
	Cache cache.Trimmed `json:"cache"`
}

func newGCCommand(inv *invocation) *cobra.Command {
	var options gc.Options
	var days uint16
	cmd := &cobra.Command{
		Use:   "gc [--days N] [--ignored]",
		Short: "Delete old downloads, operations and parked repositories",
		Long: `Free disk space. Delete the cached downloads that were not used for 30 days,
the operations that are that old, and the parked repositories that undo and
redo do not need. Outside a project, only the cache is trimmed.

A parked repository always stays if it holds work that no remote is known to
have. Ignored files count as work, unless you give --ignored.`,
		Example: `  git scmproj gc --dry-run
  git scmproj gc --days 0 --ignored`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			options.OlderThan = time.Duration(days) * 24 * time.Hour
			collected, err := inv.app().GC(cmd.Context(), options)
			if err != nil {
				return err
			}
			document := gcDocument{DryRun: inv.dryRun, Report: collected.Report, Cache: collected.Cache}
			return show(inv, document, func() { inv.printCollected(document) })
		},
	}
	cmd.Flags().Uint16Var(&days, "days", 30, "keep downloads and operations for `N` days")
	cmd.Flags().BoolVar(&options.Ignored, "ignored", false, "also delete parked repositories that hold ignored files")
	return cmd
}

func (inv *invocation) printCollected(document gcDocument) {
	deleted := inv.verbCell("deleted", "delete")
	var rows []ui.Row
	freed, heldByIgnored := document.Cache.Bytes, 0
	if document.Cache.Entries > 0 {
		rows = append(rows, ui.Row{{Text: "cache", Style: ui.Bold}, deleted, {Text: ui.Size(freed)}, {Text: refusal.Count(document.Cache.Entries, "download")}})
	}
	if undo := document.Undo; undo != nil {
		rows = append(rows, ui.Row{{Text: "history", Style: ui.Bold}, deleted, {}, {Text: refusal.Count(document.Operations, "operation") + ", up to the " + undo.Name()}})
	}
	for _, tree := range document.Trees {
		verdict := ui.Cell{Text: "kept", Style: ui.Yellow}
		if tree.Kept == "" {
			verdict, freed = deleted, freed+tree.Bytes
		}
		if tree.OnlyIgnored {
			heldByIgnored++
		}
		rows = append(rows, ui.Row{{Text: tree.Path, Style: ui.Bold}, verdict, {Text: ui.Size(tree.Bytes)}, {Text: tree.Kept}})
		for line := range strings.Lines(inv.console.Place.Reword(tree.Next)) {
			rows = append(rows, ui.Row{{}, {}, {}, {Text: strings.TrimSuffix(line, "\n")}})
		}
	}
	inv.printRows(rows)
	switch {
	case document.DryRun:
		inv.console.Note(dryRunNote)
	case freed == 0 && document.Undo == nil:
		inv.done("There was nothing to delete.")
	default:
		inv.done("Deleted " + ui.Size(freed) + ".")
	}
	if heldByIgnored > 0 {
		inv.console.Note("To delete the " + refusal.Count(heldByIgnored, "tree") + " with nothing but ignored files: git scmproj gc --ignored")
	}
}
