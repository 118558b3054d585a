package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/wiring"
)

// systems returns git and Bazaar, set up for this command.
func (a *app) systems() *wiring.Tools {
	if a.tools == nil {
		a.tools = wiring.New(a.runner, a.offline)
		a.closers = append(a.closers, a.tools.Close)
	}
	return a.tools
}

// env returns what the engine needs, with warnings and progress going to the console.
func (a *app) env() engine.Env {
	env := a.systems().Env()
	env.Jobs, env.Driver, env.Warn, env.Events = a.jobs, driverCommand(), a.warn, a.progress()
	return env
}

func (a *app) warn(text string) {
	if _, shown := a.warned.LoadOrStore(text, true); !shown {
		a.console.Warn(text)
	}
}

// open returns the project that the command acts on.
func (a *app) open(ctx context.Context) (*engine.Workspace, error) {
	return engine.Open(ctx, a.env(), a.dir, a.top)
}

// load is open for a command that goes on to read the meta files.
func (a *app) load(ctx context.Context) (*engine.Workspace, *engine.Survey, error) {
	w, err := a.open(ctx)
	if err != nil {
		return nil, nil, err
	}
	survey, err := w.Load(ctx, a.selection())
	return w, survey, err
}

func (a *app) selection() engine.Selection { return engine.Selection{Subsets: a.subsets, Alt: a.alt} }

// driverCommand names this program by its path only if git could not find it otherwise.
func driverCommand() string {
	program := "git-scmproj"
	if _, err := exec.LookPath(program); err != nil {
		if self, err := os.Executable(); err == nil {
			program = refusal.Word(filepath.ToSlash(self))
		}
	}
	return program + " merge-driver"
}
