package app

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/commit"
	"github.com/scmproj/git-scmproj/internal/command/mergedriver"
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

// A Committing says what Commit commits.
type Committing struct {
	commit.Options
	// Streams, if set, are those of the editor in which the user writes the message.
	Streams *Streams
}

// Streams are the user's own.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

var errNoMessage = UsageError(`a commit needs a message: -m "What changed"`)

// Commit commits in each component, and pins the result in each project above. It fails, once the rest
// is done, if a stale component's commits could not be pinned.
func (a *App) Commit(ctx context.Context, words Committing) (Committed, error) {
	if strings.TrimSpace(words.Message) == "" && words.Streams == nil && !words.Amend {
		return Committed{}, errNoMessage
	}
	words.Selection, words.DryRun = a.Selection, a.DryRun
	// written outlasts a second plan.
	var written string
	return change(ctx, a, a.Open, "commit", func(w *engine.Writer) (Committed, error) {
		if words.Streams != nil && !a.git.HasEditor(ctx, w.Dir) {
			return Committed{}, errNoMessage
		}
		file := w.State.Path("COMMIT_EDITMSG")
		if streams := words.Streams; streams != nil {
			words.Edit = func(message, remarks string) (_ string, err error) {
				if written == "" {
					written, err = a.git.EditMessage(ctx, git.Editing{Dir: w.Dir, File: file, Message: message, Remarks: remarks, In: streams.In, Out: streams.Out, Err: streams.Err})
				}
				return written, err
			}
		}
		report, err := commit.Run(ctx, w, words.Options)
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

// Pinned says what Snapshot recorded. SnapshotReport is nil if it did nothing.
type Pinned struct {
	*commit.SnapshotReport
	Kept commit.KeptPins
}

// Snapshot pins the components that words name, or all, where they are now. It fails, once the rest is
// done, if a stale component's commits could not be pinned.
func (a *App) Snapshot(ctx context.Context, words []string) (Pinned, error) {
	return change(ctx, a, a.Open, "snapshot", func(w *engine.Writer) (Pinned, error) {
		pinned, err := a.snapshot(ctx, w, words, !a.DryRun)
		return pinned, cmp.Or(err, pinned.Kept.Refusal)
	})
}

// CheckSnapshot says what Snapshot would record, and fails if the snapshot is not up to date.
func (a *App) CheckSnapshot(ctx context.Context, words []string) (Pinned, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return Pinned{}, err
	}
	pinned, err := a.snapshot(ctx, a.writer(w), words, false)
	if err != nil {
		return pinned, err
	}
	return pinned, commit.CheckUpToDate(w, pinned.Plans)
}

func (a *App) snapshot(ctx context.Context, w *engine.Writer, words []string, write bool) (Pinned, error) {
	report, err := commit.Snapshot(ctx, w, a.Selection, words, write)
	if err != nil {
		return Pinned{}, err
	}
	a.warnLast(report.Warnings...)
	return Pinned{SnapshotReport: report, Kept: commit.ExplainKeptPins(w.Workspace, report.Plans)}, nil
}

// ResolveSnapshot settles a conflict that a merge without the driver left in the snapshot.
func (a *App) ResolveSnapshot(ctx context.Context) (*mergedriver.Resolution, error) {
	return change(ctx, a, a.Open, "snapshot", func(w *engine.Writer) (*mergedriver.Resolution, error) {
		resolution, err := mergedriver.Resolve(ctx, w, a.DryRun)
		if err != nil {
			return nil, err
		}
		for _, pin := range resolution.Dropped {
			a.warn(pin.Warning())
		}
		return resolution, nil
	})
}

// MergeFile is the merge driver. git calls it, perhaps for a command of ours that holds the lock, so it takes none.
func (a *App) MergeFile(ctx context.Context, files mergedriver.Options) (*mergedriver.Report, error) {
	files.Dir, files.DryRun = a.Dir, a.DryRun
	env := a.env()
	env.Events = nil
	return mergedriver.Run(ctx, env, a.git, files)
}

// Stage stages files in every repository, or unstages them.
func (a *App) Stage(ctx context.Context, words stage.Options) (*stage.Report, error) {
	command := "stage"
	if words.DryRun = a.DryRun; words.Unstage {
		command = "unstage"
	}
	return change(ctx, a, a.Open, command, func(w *engine.Writer) (*stage.Report, error) { return stage.Run(ctx, w, words) })
}
