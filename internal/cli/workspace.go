package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spf13/cobra"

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

// completeComponents is the ValidArgsFunction of a command that takes components.
func (a *app) completeComponents(cmd *cobra.Command, _ []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	if survey := a.surveyToComplete(cmd); survey != nil {
		for _, c := range survey.Components {
			if c.Project == survey.Root {
				names = append(names, cobra.CompletionWithDesc(c.Name, c.Path))
			} else {
				names = append(names, c.Path)
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// surveyToComplete reads the workspace in silence, or returns nil.
func (a *app) surveyToComplete(cmd *cobra.Command) *engine.Survey {
	if a.start(cmd) != nil {
		return nil
	}
	w, err := engine.Open(cmd.Context(), a.systems().Env(), a.dir, a.top)
	if err != nil {
		return nil
	}
	survey, _ := w.Load(cmd.Context(), engine.Selection{IgnorePins: true})
	return survey
}
