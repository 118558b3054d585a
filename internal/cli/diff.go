package cli

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/review"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

// longestBar is the most marks that --stat shows for a file.
const longestBar = 40

type diffDocument struct {
	Files []review.FileStat `json:"files"`
	// Patch is left out under --stat.
	Patch *string `json:"patch,omitempty"`
}

func newDiffCommand(inv *invocation) *cobra.Command {
	var stat bool
	cmd := &cobra.Command{
		Use:   "diff [REV[..REV]] [[--] PATH...]",
		Short: "Show the changes in all repositories as one patch",
		Long: `Show how the files differ from the root's HEAD and its pins, as one patch that
"git apply" takes. A REV is a commit of the root, and includes the components
at its pins. A..B and A...B work as in git.`,
		Example: `  git scmproj diff libs/engine
  git scmproj diff main...faster-reads --stat`,
		RunE: func(cmd *cobra.Command, args []string) error {
			return inv.diff(cmd.Context(), stat, args, cmd.ArgsLenAtDash())
		},
	}
	cmd.Flags().BoolVar(&stat, "stat", false, "count the changed lines in each file")
	return cmd
}

// diff takes the index in words at which "--" stood, or -1.
func (inv *invocation) diff(ctx context.Context, stat bool, words []string, dash int) error {
	return render(inv, func() (diffDocument, error) {
		patch, err := inv.app().Diff(ctx, words, dash, !stat)
		document := diffDocument{Files: review.Stat(patch)}
		if !stat {
			document.Patch = new(string(patch))
		}
		return document, err
	}, func() error { return inv.printDiff(ctx, stat, words, dash) })
}

func (inv *invocation) printDiff(ctx context.Context, stat bool, words []string, dash int) error {
	isToApply := !stat && !inv.console.OutIsTerminal() && !inv.console.Colored()
	patch, err := inv.app().Diff(ctx, words, dash, isToApply)
	if err != nil {
		return err
	}
	if isToApply {
		// Every byte counts in a patch that is to be applied.
		isMasked, err := inv.console.Data(string(patch))
		if isMasked {
			inv.console.Warn("the patch has *** for the passwords in URLs, so those lines will not apply as they were\nfor the exact bytes, run git diff in the repository that has them")
		}
		return err
	}
	inv.page(ctx, len(patch) > 0, func() {
		if stat {
			inv.printStat(review.Stat(patch))
		} else {
			inv.console.Diff(string(patch))
		}
	})
	return nil
}

func (inv *invocation) printStat(files []review.FileStat) {
	var added, removed, most int
	for _, file := range files {
		added, removed, most = added+file.Added, removed+file.Removed, max(most, file.Added+file.Removed)
	}
	marks := func(mark string, lines int) string {
		if most > longestBar {
			lines = (lines*longestBar + most - 1) / most
		}
		return strings.Repeat(mark, lines)
	}
	rows := make([]ui.Row, len(files))
	for i, file := range files {
		count := fmt.Sprintf("| %*d %s%s", len(strconv.Itoa(most)), file.Added+file.Removed, marks("+", file.Added), marks("-", file.Removed))
		if file.Binary {
			count = "| binary"
		}
		rows[i] = ui.Row{{Text: file.Path}, {Text: count}}
	}
	inv.console.Table(rows)
	inv.console.Say(refusal.Count(len(files), "file") + " changed, " + refusal.Count(added, "insertion") + "(+), " + refusal.Count(removed, "deletion") + "(-)")
}
