package app

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/registry"
)

// sourcesAtOnce is how many of a registry's sources are asked for their tags at a time.
const sourcesAtOnce = 8

// InitRegistry starts an empty registry in dir, and returns the paths of its files.
func (a *App) InitRegistry(ctx context.Context, dir string) ([]string, error) {
	files, err := registry.StartingFiles(dir)
	if err == nil && !a.DryRun {
		err = registry.Init(ctx, a.git, dir, files)
	}
	return slices.Sorted(maps.Keys(files)), err
}

// CheckRegistry holds the registry in dir to its rules, and to its published revision base if there is one.
// The packages in allow may depart from that.
func (a *App) CheckRegistry(ctx context.Context, dir, base string, allow []string) (registry.Verdict, error) {
	check, err := registry.CheckAt(ctx, a.git, dir, base)
	if err != nil {
		return registry.Verdict{}, err
	}
	check.Allow = allow
	if check.Jobs = cmp.Or(a.Jobs, sourcesAtOnce); a.Offline {
		check.Tags = nil
	}
	return check.Run(), context.Cause(ctx)
}
