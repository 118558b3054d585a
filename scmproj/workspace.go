package scmproj

import (
	"context"
	"io"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Options apply to all that a Workspace does. The zero value suits most uses.
//
// Warn, Note and Progress are called one at a time, but from any goroutine, and must not use the Workspace.
type Options struct {
	// Top picks the outermost project instead of the nearest.
	Top bool
	// Subsets and Alt choose components and branches, instead of what the local file says. Clone and
	// Checkout store them there, as their commands do.
	Subsets []string
	Alt     string
	// Jobs limits parallel work; 0 suits the number to the work.
	Jobs int
	// Offline uses no network.
	Offline bool
	// Warn, if set, hears of what is odd but stops nothing.
	Warn func(text string)
	// Note, if set, hears of what is only worth a remark.
	Note func(text string)
	// Progress, if set, hears how the work on each component goes.
	Progress func(Event)
	// SetupOutput, if set, gets what the project's setup steps print. A call that moves components runs those
	// that are due, if the user has trusted them with "git scmproj trust". When one fails, the call returns
	// both its result and a *RefusalError.
	SetupOutput io.Writer
}

// A Workspace is a project with everything below it. It reads the meta files and git's settings anew for
// each call, and is for one goroutine at a time.
type Workspace struct {
	app    *app.App
	closed bool
}

// Open returns the workspace of the nearest project at or above dir, which has to exist.
func Open(ctx context.Context, dir string, options Options) (*Workspace, error) {
	entry, err := newApp(dir, options)
	if err != nil {
		// Callers test for ErrNoProject to learn that they have yet to clone.
		return nil, &maskedError{text: err.Error(), cause: ErrNoProject}
	}
	return open(ctx, entry)
}

// open closes entry if it fails.
func open(ctx context.Context, entry *app.App) (*Workspace, error) {
	opened, err := entry.Open(ctx)
	if err != nil {
		entry.Close()
		return nil, public(ctx, err)
	}
	// Components are named by their paths from the root, wherever the search started.
	entry.Dir = opened.Dir
	return &Workspace{app: entry}, nil
}

func newApp(dir string, options Options) (*app.App, error) {
	dir, err := app.StartDir(dir)
	if err != nil {
		return nil, err
	}
	heard := &listener{}
	return app.New(app.Options{
		Dir: dir, Top: options.Top, Selection: workspace.Selection{Subsets: options.Subsets, Alt: options.Alt},
		Jobs: options.Jobs, Offline: options.Offline, Runner: &proc.Runner{}, Program: app.ProgramOnPath(),
		Warn: heard.text(options.Warn), Note: heard.text(options.Note), Events: heard.events(options.Progress),
		SetupStreams: app.Streams{Out: options.SetupOutput, Err: options.SetupOutput},
	}), nil
}

// Root returns the absolute path of the project's root.
func (w *Workspace) Root() string { return w.app.Dir }

// Close ends the processes that wait for more work on Bazaar components. Later calls return [ErrClosed].
// It may be called more than once.
func (w *Workspace) Close() error {
	if !w.closed {
		w.closed = true
		w.app.Close()
	}
	return nil
}

// call runs one command, and returns what that returns: perhaps both a result and an error.
func call[Result any](ctx context.Context, w *Workspace, dryRun bool, command func(*app.App) (Result, error)) (result Result, err error) {
	if w.closed {
		return result, ErrClosed
	}
	next := w.app.Next()
	defer next.Finish()
	next.DryRun = dryRun
	if result, err = command(next); err == nil {
		err = next.RunSetupSteps(ctx)
	}
	return result, public(ctx, err)
}
