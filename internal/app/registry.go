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

// RegistryCheckOptions say which registry CheckRegistry checks.
type RegistryCheckOptions struct {
	// Dir is as the user typed it. Base, if set, is the revision of the registry that is published.
	Dir, Base string
	// Allow names the packages that may depart from Base.
	Allow []string
}

// CheckRegistry checks a registry against its rules. If it finds faults, there is both a verdict and a refusal.
func (a *App) CheckRegistry(ctx context.Context, options RegistryCheckOptions) (*registry.Verdict, error) {
	check, err := registry.CheckAt(ctx, a.git, a.Path(options.Dir), options.Base)
	if err != nil {
		return nil, err
	}
	check.Allow = options.Allow
	if check.Jobs = cmp.Or(a.Jobs, sourcesAtOnce); a.Offline {
		check.Tags = nil
	}
	verdict := check.Run()
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	for _, name := range options.Allow {
		if options.Base == "" {
			a.warn("--allow " + refusal.Word(name) + " does nothing without --base")
		} else if !slices.ContainsFunc(verdict.Allowed, func(d registry.Departure) bool { return d.Concerns(name) }) {
			a.warn("--allow " + refusal.Word(name) + " let nothing through")
		}
	}
	if len(verdict.Faults) == 0 {
		return &verdict, nil
	}
	return &verdict, &refusal.Error{
		Summary: "the registry has " + refusal.Count(len(verdict.Faults), "problem"), Reasons: verdict.Faults,
		Next: options.adviceToAllow(verdict, a.Offline),
	}
}

// adviceToAllow gives the command that accepts all that a reviewer can, or "" if there is nothing of the kind.
func (o RegistryCheckOptions) adviceToAllow(verdict registry.Verdict, offline bool) string {
	if len(verdict.Acceptable) == 0 {
		return ""
	}
	var names []string
	for _, d := range slices.Concat(verdict.Allowed, verdict.Acceptable) {
		names = append(names, d.Name)
	}
	args := []string{"registry", "check", "--base", o.Base}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		args = append(args, "--allow", name)
	}
	if offline {
		args = append(args, "--offline")
	}
	if o.Dir != "" {
		args = append(args, "--", o.Dir)
	}
	return "a reviewer can accept a revocation, a moved source or a new chplVersion: " + commandLine(args...)
}
