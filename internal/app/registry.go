package app

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/refusal"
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
func (a *App) CheckRegistry(ctx context.Context, dir, base string) (entries int, faults []refusal.Reason, err error) {
	check, err := registry.CheckAt(ctx, a.git, dir, base)
	if err != nil {
		return 0, nil, err
	}
	if check.Jobs = cmp.Or(a.Jobs, sourcesAtOnce); a.Offline {
		check.Tags = nil
	}
	entries, faults = check.Run()
	return entries, faults, context.Cause(ctx)
}
