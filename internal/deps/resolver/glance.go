package resolver

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/deps/solver"
	"github.com/scmproj/git-scmproj/internal/deps/version"
)

// Glanced is what Glance finds.
type Glanced struct {
	// Disagreeing names the packages whose records do not meet the root's own manifests, and LackingIndex those
	// whose repository.yml the project has not kept for newt.
	Disagreeing, LackingIndex []string
}

// Glance is a quick Check for status. It opens no repository, and so takes each pin to need what project.cfg records.
func Glance(ctx context.Context, root Root) (found Glanced, err error) {
	var names []string
	nowhere := &mirrors.Pool{}
	none := &registry.Set{Remotes: nowhere}
	r := &Resolver{Root: root, Remotes: nowhere, Registries: none, Public: none, Compiler: func() version.Version { return version.Version{} }, Jobs: 1}
	p, err := r.readProject(ctx)
	if err != nil || p.isOldFormat {
		return found, err
	}
	kept, err := r.newSession(p, Request{}, cacheOnly).solve(ctx, solver.Newest)
	if conflict, ok := errors.AsType[*solver.Conflict](err); ok {
		for _, clash := range conflict.Clashes {
			names = append(names, clash.Name)
		}
	} else if err != nil {
		return found, err
	} else {
		found.LackingIndex = kept.lackingIndex()
		for _, d := range kept.disagreements() {
			names = append(names, d.Name)
		}
	}
	// A project that has never been resolved may have its libraries as plain components.
	names = slices.DeleteFunc(names, func(name string) bool { return !p.hasPins() && p.recordOf(name).isUsers() })
	slices.Sort(names)
	found.Disagreeing = slices.Compact(names)
	return found, nil
}
