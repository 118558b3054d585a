package cli

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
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
	// Stale holds the paths of the components that kept their pin as they are out of date.
	Stale    []string         `json:"stale"`
	Refusals []refusal.Reason `json:"refusals"`
}

func newCommitCommand(inv *invocation) *cobra.Command {
	var options commitOptions
	cmd := &cobra.Command{
		Use:     "commit [-a | -A] [-m MESSAGE] [--amend] [COMPONENT...]",
		Aliases: []string{"project-commit"},
		Short:   "Commit in the components, and pin the new commits in the root",
		Long: `Commit what is staged in each component, or in the named ones. Then pin those
commits, and commit the pins in the root. With no message, it opens your
editor.

When the root is on a topic branch, the components' commits go to a branch of
the same name. If a hook refuses a commit, fix the cause and run the command
again.`,
		Example: `  git scmproj commit -a -m "Read in larger blocks"
  git scmproj commit -A --amend --no-edit`,
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.commit(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&options.paragraphs, "message", "m", nil, "the `MESSAGE` of every commit; each -m is a paragraph")
	flags.StringVarP(&options.file, "file", "F", "", "read the message from `FILE`; - is standard input")
	flags.BoolVarP(&options.All, "all", "a", false, "commit every change to a tracked file, staged or not")
	flags.BoolVarP(&options.Untracked, "include-untracked", "A", false, "like -a, and untracked files too")
	flags.BoolVarP(&options.SignOff, "signoff", "s", false, "add your Signed-off-by to each message")
	flags.BoolVar(&options.Amend, "amend", false, "amend the topic's last commits, and update their pins")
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
	if committed.Report == nil {
		return err
	}
	document := commitDocument{committed.Report, commit.SummarizePins(committed.Plans).Stale, refusalsOf(err)}
	defer inv.printKeptPins(committed.Kept)
	return cmp.Or(err, show(inv, document, func() { inv.printCommits(ctx, committed, committed.Failed(err)) }))
}

func (inv *invocation) printCommits(ctx context.Context, committed app.Committed, failed bool) {
	w, report := committed.Workspace, committed.Report
	inv.printPlacements(report.Branches)
	var rows []ui.Row
	for _, made := range report.Commits {
		if rows = append(rows, commitRow(made)); made.Said != "" {
			inv.console.Note(made.Path + ": " + made.Said)
		}
	}
	inv.printRows(rows)
	if len(report.Unstaged) > 0 && !failed {
		inv.console.Note("Changes that are not staged were left out in: " + refusal.List(report.Unstaged) + "\nto include them: git scmproj commit -a -m MESSAGE")
	}
	if len(report.Untracked) > 0 && !failed {
		var paths []string
		for _, file := range report.Untracked {
			paths = append(paths, w.FromCwd(file))
		}
		inv.console.Note("Untracked files were left out: " + refusal.List(paths) + "\nto include them: " + app.NextForUntracked(committed))
	}
	switch {
	case failed:
	case inv.dryRun:
		inv.printResult(&engine.Result{DryRun: true, Files: report.Files, Untold: report.Untold})
	case len(report.Commits) == 0 && len(report.Files) > 0 && w.Repo == nil:
		inv.done("The snapshot is written; the root is no repository to commit it in.")
	case len(report.Commits) == 0:
		inv.done("Nothing to commit.")
	case committed.IsInSubproject():
		inv.done("This is a subproject. To pin it above: " + app.NextAfterCommit(ctx, committed))
	default:
		inv.next(app.NextAfterCommit(ctx, committed))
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
	var holds phrases
	holds.add(len(made.Files) > 0, refusal.Count(len(made.Files), "file"))
	holds.add(len(made.Pins) > 0, refusal.Count(len(made.Pins), "pin"))
	return ui.Row{{Text: made.Path, Style: ui.Bold}, {Text: verb, Style: ui.Green}, {Text: where}, {Text: holds.String()}}
}
