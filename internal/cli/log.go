package cli

import (
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/review"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

type logDocument struct {
	Components []*review.History `json:"components"`
}

func newLogCommand(inv *invocation) *cobra.Command {
	var format string
	var count maxCount
	cmd := &cobra.Command{
		Use:   "log [-n N] [REV[..REV]]",
		Short: "List the commits in all repositories between two revisions",
		Long: `List the commits that the components have beyond their pins. With REV, list all
commits since that revision of the root, and with A..B those between two. A
minus marks a commit that a pin has lost.`,
		Example: `  git scmproj log
  git scmproj log -n 3 v1.0
  git scmproj log --format markdown v1.0..v1.1`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.log(cmd.Context(), format, count, args) },
	}
	cmd.Flags().StringVar(&format, "format", "text", "print as `FORMAT`: text, or markdown as in a pull request, with links if the forge is known")
	addMaxCountFlag(cmd, &count, "commits of each repository")
	completeFlag(cmd, "format", "text", "markdown")
	return cmd
}

func (inv *invocation) log(ctx context.Context, format string, count maxCount, args []string) error {
	if format != "text" && format != "markdown" {
		return usageError("--format is text or markdown")
	}
	// "log -n 3" is also --dry-run and a revision, which scripts may rely on.
	if number := first(inv.afterN); len(args) == 0 && len(inv.afterN) == 1 && isDigits(number) && inv.app().HasRevision(ctx, number) {
		inv.console.Note(number + " is read as a revision, since the root has one of that name. For a count: git scmproj log --max-count " + number)
		count, args = maxCount{}, inv.afterN
	}
	histories, err := inv.app().Log(ctx, args)
	if err != nil {
		return err
	}
	for _, history := range histories {
		history.Commits, history.Lost = newest(history.Commits, count), newest(history.Lost, count)
	}
	return showOrFail(inv, logDocument{histories}, func() error {
		if format == "text" {
			inv.printHistories(ctx, histories, len(args) == 0)
			return nil
		}
		text, err := inv.app().LogAsMarkdown(ctx, histories)
		for line := range strings.Lines(text) {
			inv.console.Say(strings.TrimSuffix(line, "\n"))
		}
		return err
	})
}

func (inv *invocation) printHistories(ctx context.Context, histories []*review.History, fromPins bool) {
	if len(histories) == 0 && fromPins {
		inv.console.Note("No component has commits beyond its pin. For those behind the last pins: git scmproj log HEAD~1..HEAD")
	}
	inv.page(ctx, len(histories) > 0, func() {
		for i, history := range histories {
			if i > 0 {
				inv.console.Say("")
			}
			inv.printHistory(history)
		}
	})
}

func (inv *invocation) printHistory(h *review.History) {
	heading := h.From.Short() + ".." + h.To.Short()
	if h.From == "" {
		heading = "added at " + h.To.Short()
	} else if h.To == "" {
		heading = "removed, from " + h.From.Short()
	}
	inv.console.Table([]ui.Row{{{Text: h.Path, Style: ui.Bold}, {Text: heading}}})
	var rows []ui.Row
	add := func(entries []vcs.LogEntry, mark string, style ui.Style) {
		for _, entry := range entries {
			rows = append(rows, ui.Row{
				{Text: mark + entry.Revision.Short(), Style: style}, {Text: entry.Date.Format(time.DateOnly), Style: ui.Dim},
				{Text: entry.Author, Style: ui.Cyan}, {Text: entry.Subject},
			})
		}
	}
	add(h.Commits, "  ", ui.Yellow)
	add(h.Lost, "- ", ui.Red)
	inv.console.Table(rows)
	if h.CutOff {
		inv.console.Say("  a shallow clone ends between the two; for the whole list, first: " + h.Deepen)
	}
}
