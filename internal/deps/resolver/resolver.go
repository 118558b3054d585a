package resolver

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/deps/solver"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Resolver serves one command on one project. It remembers what it has fetched.
type Resolver struct {
	Root       Root
	Remotes    *mirrors.Pool
	Registries *registry.Set
	// Public serves Mason's requirements when Registries is empty.
	Public *registry.Set
	// Compiler returns the version of the Chapel compiler, or the zero Version if there is none.
	Compiler func() version.Version
	Jobs     int

	repositories parallel.Memo[place, *repository]
	listings     parallel.Memo[query, *listing]
}

// A Root is the project to resolve.
type Root struct {
	// Dir is its directory, and Origin what its relative URLs start from.
	Dir, Origin string
	// Read returns a file by its path from Dir, or nil. Label names that file in messages.
	Read  func(ctx context.Context, file string) ([]byte, error)
	Label func(file string) string
	Pins  snapshot.Pins
	// Checkouts holds the components that are present, by name.
	Checkouts map[string]vcs.Repository
	// StandIns maps URLs in project.cfg to those that this machine uses in their place.
	StandIns map[string]string
}

// absolute returns a URL of the project's files in a form that is not relative to the project.
func (r *Root) absolute(url string) (string, error) { return mirrors.Locate(r.Dir, r.Origin, url) }

// A Request says what to change. The zero Request keeps each version and pin that still fits.
type Request struct {
	Get    []Want
	Remove []string
	// UpdateAll and Update let go of what is installed: of all packages, or of those named.
	UpdateAll bool
	Update    []string
	// OnConflict, if set, beats the project's own choice.
	OnConflict meta.ConflictChoice
}

// A Want is a requirement as a user gives it. Version and URL may be empty.
type Want struct{ Name, Version, URL string }

// Resolve solves the project's requirements. Where they have no solution, the error is a *Conflict.
func (r *Resolver) Resolve(ctx context.Context, request Request) (*Resolution, error) {
	chosen, err := r.outcomeOf(ctx, request)
	if err != nil {
		return nil, err
	}
	resolution := chosen.describe(ctx)
	resolution.Files, err = chosen.files(ctx)
	chosen.describeForNewt(resolution)
	return resolution, err
}

func (r *Resolver) outcomeOf(ctx context.Context, request Request) (*outcome, error) {
	p, err := r.edited(ctx, request)
	if err != nil {
		return nil, err
	}
	chosen, err := r.choose(ctx, p, request)
	if err != nil {
		return nil, err
	}
	chosen.splitPins(ctx)
	return chosen, nil
}

// choose reaches no further than it must: the cache, then the remotes of packages with no pin, then all of them.
func (r *Resolver) choose(ctx context.Context, p *project, request Request) (*outcome, error) {
	var tries []reach
	if p.hasPins() && !request.UpdateAll {
		tries = []reach{besidePins}
		if len(request.Get)+len(request.Update) == 0 {
			tries = []reach{cacheOnly, besidePins}
		}
	}
	for _, far := range tries {
		kept, err := r.newSession(p, request, far).solve(ctx, solver.Newest)
		if err != nil && !isConflict(err) {
			return nil, err
		}
		if err == nil && kept.isFinal() && len(kept.lackingIndex()) == 0 {
			return kept, nil
		}
	}
	s := r.newSession(p, request, everywhere)
	chosen, err := s.solve(ctx, solver.Newest)
	choice := cmp.Or(request.OnConflict, p.config.OnConflict)
	if way := strategyFor(choice); way != nil && isConflict(err) {
		chosen, err = s.solve(ctx, way)
	}
	if clash, ok := errors.AsType[*solver.Conflict](err); ok {
		return nil, s.refuse(ctx, clash, choice)
	}
	return chosen, err
}

// A strategy is one of the solver's ways to solve.
type strategy func(context.Context, solver.Problem) (solver.Solution, error)

func strategyFor(choice meta.ConflictChoice) strategy {
	switch choice {
	case meta.OnConflictEarlier:
		return solver.Earlier
	case meta.OnConflictGuess:
		return solver.Guess
	default:
		return nil
	}
}

func isConflict(err error) bool {
	_, ok := errors.AsType[*solver.Conflict](err)
	return ok
}

// locate returns where this machine finds the repository that the project calls url.
func (r *Resolver) locate(url string) (string, error) {
	if standIn, ok := r.Root.StandIns[url]; ok {
		url = standIn
	}
	return r.Root.absolute(url)
}
