package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/project"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// Init makes dir a project. With scan it adds and pins the clones below.
func (a *App) Init(ctx context.Context, dir string, scan bool) (*engine.Result, error) {
	start := func(ctx context.Context) (*workspace.Workspace, error) {
		if err := a.checkHidesProject(ctx, a.Path(dir), "init", scan); err != nil {
			return nil, err
		}
		return project.Start(ctx, a.env(), a.Path(dir), a.DryRun)
	}
	return change(ctx, a, start, "init", func(w *engine.Writer) (*engine.Result, error) {
		return project.Init(ctx, w, scan, a.DryRun)
	})
}

// Add lists, clones and pins a component.
func (a *App) Add(ctx context.Context, component meta.Component) (*engine.Result, error) {
	if component.URL == "" {
		return nil, UsageError("the URL is empty")
	}
	return change(ctx, a, a.Open, "add", func(w *engine.Writer) (*engine.Result, error) {
		return project.Add(ctx, w, component, a.DryRun)
	})
}

// Move gives a component another path.
func (a *App) Move(ctx context.Context, word, path string) (*engine.Result, error) {
	return change(ctx, a, requireMetaFiles(a.Open, "move", "git mv OLD NEW"), "move", func(w *engine.Writer) (*engine.Result, error) {
		return project.Move(ctx, w, word, path, a.DryRun)
	})
}

// Remove takes components, or requirements, out of the project.
func (a *App) Remove(ctx context.Context, words []string, solving SolveOptions) (Changed, error) {
	return change(ctx, a, requireMetaFiles(a.openOrManifest, "remove", "git rm PATH"), "remove", func(w *engine.Writer) (Changed, error) {
		required, err := a.versions(solving).Requirements(ctx, w.Workspace, words)
		if err != nil {
			return Changed{}, err
		}
		if len(required) > 0 {
			return a.resolve(ctx, w, solving, resolver.Request{Remove: required}, engine.Request{})
		}
		result, err := project.Remove(ctx, w, words, a.DryRun)
		return Changed{Result: result}, err
	})
}

// Migrated says what Migrate did. File is the new project.cfg, as a path from Dir.
type Migrated struct {
	*project.Migration
	File string
}

// Migrate rewrites a project of format v1 in format v2.
func (a *App) Migrate(ctx context.Context) (Migrated, error) {
	return change(ctx, a, a.refuseUnconverted(a.openConverted, "migrate"), "migrate", func(w *engine.Writer) (Migrated, error) {
		migration, err := project.Migrate(ctx, w, a.DryRun)
		return Migrated{Migration: migration, File: w.FromCwd(meta.ConfigPath)}, err
	})
}

// Overrides lists the overrides of the component that word names, or of all.
func (a *App) Overrides(ctx context.Context, word string) ([]project.Override, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	return project.Overrides(ctx, w, word)
}

// SetOverrides changes a component's settings on this machine.
func (a *App) SetOverrides(ctx context.Context, word string, settings []meta.Setting) (*engine.Result, error) {
	return change(ctx, a, a.Open, "override", func(w *engine.Writer) (*engine.Result, error) {
		result, err := project.SetOverrides(ctx, w, word, settings, a.DryRun)
		if err == nil {
			a.warnLast(project.MisreadURLs(ctx, w.Workspace, word, settings)...)
		}
		return result, err
	})
}

// UnsetOverrides removes a component's overrides of the keys, or all of its overrides.
func (a *App) UnsetOverrides(ctx context.Context, word string, keys []string) (*engine.Result, error) {
	return change(ctx, a, a.Open, "override", func(w *engine.Writer) (*engine.Result, error) {
		return project.UnsetOverrides(ctx, w, word, keys, a.DryRun)
	})
}
