package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

type commitOptions struct {
	paragraphs []string
	file       string
	noEdit     bool
	commit.Options
}

type commitDocument struct {
	*commit.Report
	// Stale holds the paths of the components that kept their pin for that reason.
	Stale    []string         `json:"stale"`
	Refusals []refusal.Reason `json:"refusals"`
}

func newCommitCommand(inv *invocation) *cobra.Command {
	var options commitOptions
	cmd := &cobra.Command{
		Use:     "commit [-a | -A] [-m MESSAGE] [--amend] [COMPONENT...]",
		Aliases: []string{"project-commit"},
		Short:   "Commit in each component, and pin the result in each project above",
		Long: `Commit what is staged in each component, innermost first; then snapshot and commit each project above,
with the pins that moved listed in its message. With components named, only they and the meta files
above them are committed. With no message, it opens your editor.

With --amend, each repository that has changes amends its last commit if that belongs to this topic, and
else gets a new one. The pins above are mended, in the topic's earlier commits too.

When the root is on a topic, a component is first put on a branch of that name, unless it is on a branch
of your own.

A stale component keeps its pin, as with "snapshot". If a hook refuses, run the same command again once
that is mended: it does what is left.`,
		Example: `  git scmproj commit -a -m "Read in larger blocks"
  git scmproj commit -m "Update the engine" libs/engine
  git scmproj commit -A --amend --no-edit`,
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.commit(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&options.paragraphs, "message", "m", nil, "the `MESSAGE` of every commit; each -m is a paragraph")
	flags.StringVarP(&options.file, "file", "F", "", "read the message from `FILE`; - is standard input")
	flags.BoolVarP(&options.All, "all", "a", false, "commit every change to a tracked file, staged or not")
	flags.BoolVarP(&options.Untracked, "include-untracked", "A", false, "like -a, and the new files that are not ignored too")
	flags.BoolVarP(&options.SignOff, "signoff", "s", false, "add your Signed-off-by to each message")
	flags.BoolVar(&options.Amend, "amend", false, "replace the last commits of this topic")
	flags.BoolVar(&options.noEdit, "no-edit", false, "with --amend: keep the messages, and open no editor")
	cmd.MarkFlagsMutuallyExclusive("message", "file")
	return cmd
}

func (inv *invocation) commitMessage(options commitOptions) (message string, err error) {
	var data []byte
	switch options.file {
	case "":
		message = strings.Join(options.paragraphs, "\n\n")
	case "-":
		data, err = io.ReadAll(io.LimitReader(inv.console.In, meta.MaxFileSize))
	default:
		data, err = textfile.ReadBytes(inv.path(options.file))
	}
	if err == nil && options.file != "" {
		message, err = textfile.Decode(options.file, data)
	}
	return message, err
}

func (inv *invocation) commit(ctx context.Context, options commitOptions, words []string) error {
	message, err := inv.commitMessage(options)
	if err != nil {
		return err
	}
	committing := app.CommitOptions{Options: options.Options}
	committing.Message, committing.Components = message, words
	if len(options.paragraphs) == 0 && options.file == "" && !options.noEdit {
		committing.Streams = inv.editorStreams()
	} else if options.Amend && !options.noEdit && strings.TrimSpace(message) == "" {
		return usageError("the message is empty; to keep the one that is there, give --no-edit")
	}
	committed, err := inv.app().Commit(ctx, committing)
	report := committed.Report
	if report == nil {
		return err
	}
	document := commitDocument{Report: report, Stale: []string{}, Refusals: refusalsOf(err)}
	for _, plan := range report.Plans {
		for _, entry := range plan.Entries {
			if entry.Verdict == engine.Stale {
				document.Stale = append(document.Stale, entry.Path)
			}
		}
	}
	defer inv.printKeptPins(committed.Kept)
	// Commits that could not be pinned do not keep the rest from being made.
	failed := err != nil && !errors.Is(err, committed.Kept.Refusal)
	return cmp.Or(err, show(inv, document, func() { inv.printCommits(committed.Workspace, report, failed) }))
}

func (inv *invocation) printCommits(w *workspace.Workspace, report *commit.Report, failed bool) {
	inv.printPlacements(report.Branches)
	var rows []ui.Row
	for _, made := range report.Commits {
		if rows = append(rows, commitRow(made)); made.Said != "" {
			inv.console.Note(made.Path + ": " + made.Said)
		}
	}
	if inv.dryRun || !inv.console.Quiet {
		inv.console.Table(rows)
	}
	if len(report.Unstaged) > 0 && !failed {
		inv.console.Note("Changes that are not staged were left out in: " + refusal.List(report.Unstaged) + "\nto include them: git scmproj commit -a -m MESSAGE")
	}
	if len(report.Untracked) > 0 && !failed {
		var paths []string
		for _, file := range report.Untracked {
			paths = append(paths, w.FromCwd(file))
		}
		next := "git scmproj commit -A -m MESSAGE"
		if len(report.Commits) > 0 && !inv.dryRun {
			next = "git scmproj commit -A --amend --no-edit"
		}
		inv.console.Note("Untracked files were left out: " + refusal.List(paths) + "\nto include them: " + next)
	}
	switch {
	case failed:
	case inv.dryRun:
		inv.printResult(&engine.Result{DryRun: true, Files: report.Files, Untold: report.Untold})
	case len(report.Commits) == 0 && len(report.Files) > 0 && w.Repo == nil:
		inv.done("The snapshot is written; the root is no repository to commit it in.")
	case len(report.Commits) == 0:
		inv.done("Nothing to commit.")
	case w.ID != "":
		inv.done("This is a subproject. To pin it above: git scmproj commit --top -m MESSAGE")
	case report.AwaitsCarrying():
		// The remark on the kept pin says what is next.
	case report.NeedsReview:
		inv.done("Next: git scmproj publish --review")
	case slices.ContainsFunc(report.Commits, func(made commit.Made) bool { return made.ReplacesPushed }):
		inv.done("Next: git scmproj publish --force-with-lease")
	default:
		inv.done("Next: git scmproj publish")
	}
}

func commitRow(made commit.Made) ui.Row {
	verb, where := "committed", made.Revision.Short()
	switch {
	case made.Revision == "" && made.Amended:
		verb = "would amend"
	case made.Revision == "":
		verb = "would commit"
	case made.Amended:
		verb = "amended"
	}
	if made.Branch != "" {
		where = strings.TrimSpace(where + " on " + made.Branch)
	}
	holds := []string{refusal.Count(len(made.Files), "file"), refusal.Count(len(made.Pins), "pin")}
	holds = slices.DeleteFunc(holds, func(count string) bool { return strings.HasPrefix(count, "0 ") })
	return ui.Row{{Text: made.Path, Style: ui.Bold}, {Text: verb, Style: ui.Green}, {Text: where}, {Text: strings.Join(holds, ", ")}}
}

// editorStreams keeps an editor off the standard output if that is for JSON.
func (inv *invocation) editorStreams() *app.Streams {
	out, errOut := inv.console.Unmasked()
	if inv.json {
		out = errOut
	}
	return &app.Streams{In: inv.console.In, Out: out, Err: errOut}
}
