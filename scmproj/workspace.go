package scmproj

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/proc"
)

// ErrNoProject is returned for a directory that has no project at or above it.
var ErrNoProject = errors.New("there is no project at or above the directory")

// Options apply to all that a Workspace does. The zero value suits most uses.
type Options struct {
	// Top picks the outermost project instead of the nearest.
	Top bool
	// Subsets and Alt choose components and branches, instead of what the local file says.
	Subsets []string
	Alt     string
	// Jobs limits parallel work; 0 suits the number to the work.
	Jobs int
	// Offline uses no network.
	Offline bool
	// Warn, if set, hears of what is odd but stops nothing.
	Warn func(text string)
}

// A Workspace is a project with everything below it. It reads the meta files anew for each call, and is
// for one goroutine at a time.
type Workspace struct {
	app *app.App
}

// Open returns the workspace of the nearest project at or above dir.
func Open(ctx context.Context, dir string, options Options) (*Workspace, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	entry := app.New(app.Options{
		Dir: dir, Top: options.Top, Selection: engine.Selection{Subsets: options.Subsets, Alt: options.Alt},
		Jobs: options.Jobs, Offline: options.Offline, Runner: &proc.Runner{}, Warn: options.Warn,
	})
	opened, err := entry.Open(ctx)
	if err != nil {
		return nil, public(err)
	}
	// Components are named by their paths from the root, wherever dir is.
	entry.Dir = opened.Dir
	return &Workspace{app: entry}, nil
}

// Root returns the absolute path of the project's root.
func (w *Workspace) Root() string { return w.app.Dir }
