package app

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/command/stage"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Committed says what Commit did. Report is nil if it did nothing.
type Committed struct {
	*commit.Report
	Kept commit.KeptPins
	// Workspace is where it did that.
	Workspace *workspace.Workspace
}

// Failed reports whether err, which came with c, stopped the command. Commits that could not be pinned do not.
func (c Committed) Failed(err error) bool { return err != nil && !errors.Is(err, c.Kept.Refusal) }

// IsInSubproject reports whether a project above has yet to pin the commit.
func (c Committed) IsInSubproject() bool { return c.Workspace.ID != "" }

// CommitOptions say what Commit commits.
type CommitOptions struct {
	commit.Options
	// Streams, if set, are those of the editor in which the user writes the message.
	Streams *Streams
}

var errNoMessage = UsageError(`a commit needs a message: -m "What changed"`)

// Commit commits in each component, and pins the result in each project above. It fails, once the rest
// is done, if an out-of-date component's commits could not be pinned.
func (a *App) Commit(ctx context.Context, options CommitOptions) (Committed, error) {
	if strings.TrimSpace(options.Message) == "" && options.Streams == nil && !options.Amend {
		return Committed{}, errNoMessage
	}
	options.Selection, options.DryRun = a.Selection, a.DryRun
	// The editor opens only once, even if the operation has to start over.
	var written string
	return change(ctx, a, a.Open, "commit", func(w *engine.Writer) (Committed, error) {
		if options.Streams != nil && !a.git.HasEditor(ctx, w.Dir) {
			return Committed{}, errNoMessage
		}
		file := w.State.Path("COMMIT_EDITMSG")
		if streams := options.Streams; streams != nil {
			options.Edit = func(message, remarks string) (_ string, err error) {
				if written == "" {
					written, err = a.git.EditMessage(ctx, git.Editing{Dir: w.Dir, File: file, Message: message, Remarks: remarks, In: streams.In, Out: streams.Out, Err: streams.Err})
				}
				return written, err
			}
		}
		report, err := commit.Run(ctx, w, options.Options)
		if err != nil && written != "" {
			a.warnLast("your message is kept; to use it again, add: -F " + refusal.Word(relpath.Between(w.Cwd, file)))
		}
		if report == nil {
			return Committed{}, err
		}
		a.warnOfDropped(report.DroppedPins)
		kept := commit.ExplainKeptPins(w.Workspace, report.Plans)
		return Committed{Report: report, Kept: kept, Workspace: w.Workspace}, cmp.Or(err, kept.Refusal)
	})
}

// Stage stages files in every repository, or unstages them.
func (a *App) Stage(ctx context.Context, options stage.Options) (*stage.Report, error) {
	if slices.Contains(options.Paths, "") {
		return nil, UsageError("a path is empty")
	}
	command := "stage"
	if options.DryRun = a.DryRun; options.Unstage {
		command = "unstage"
	}
	return change(ctx, a, a.Open, command, func(w *engine.Writer) (*stage.Report, error) { return stage.Run(ctx, w, options) })
}
