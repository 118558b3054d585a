package scmproj

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/proc"
	"github.com/scmproj/git-scmproj/internal/wiring"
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
	engine    *engine.Workspace
	selection engine.Selection
}

// Open returns the workspace of the nearest project at or above dir.
func Open(ctx context.Context, dir string, options Options) (*Workspace, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	env := wiring.New(&proc.Runner{}, options.Offline).Env()
	env.Jobs, env.Warn = options.Jobs, options.Warn
	opened, err := engine.Open(ctx, env, dir, options.Top)
	if err != nil {
		return nil, public(err)
	}
	// Components are named by their paths from the root, wherever dir is.
	opened.Cwd = opened.Dir
	return &Workspace{engine: opened, selection: engine.Selection{Subsets: options.Subsets, Alt: options.Alt}}, nil
}

// Root returns the absolute path of the project's root.
func (w *Workspace) Root() string { return w.engine.Dir }
