package app

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// SolveOptions hold the choices of a command that chooses versions.
type SolveOptions struct {
	// Registries are asked first: each a location, or the name of one that is set up.
	Registries []string
	OnConflict meta.ConflictChoice
	// Compiler is the version of Chapel to choose for.
	Compiler version.Version
}

// Changed says what the engine did. Versions is set if the command chose versions to get there.
type Changed struct {
	*engine.Result
	Versions *resolver.Resolution
	// hasRepository is set with Versions, if the root is a repository, in which commit can record them.
	hasRepository bool
}

func (a *App) versions(solving SolveOptions) versions.Chooser {
	return versions.Chooser{
		Git: a.git, Runner: a.Runner, Note: a.note, Choose: a.Choose,
		Registries: solving.Registries, Compiler: solving.Compiler, OnConflict: solving.OnConflict,
	}
}

// HasOnlyManifest reports whether there is a manifest of versions here that is no project yet.
func (a *App) HasOnlyManifest(ctx context.Context) bool {
	w, err := a.openOrManifest(ctx)
	return err == nil && versions.HasOnlyManifest(w)
}

// Resolve chooses a version of each requirement, and checks it out.
func (a *App) Resolve(ctx context.Context, solving SolveOptions, options checkout.Options) (Changed, error) {
	if err := cmp.Or(solving.check(), checkCheckout(options)); err != nil {
		return Changed{}, err
	}
	return change(ctx, a, a.refuseUnconverted(a.openForVersions, "resolve"), "resolve", func(w *engine.Writer) (Changed, error) {
		request := engine.Request{Wording: engine.Wording{Keep: withKeep("resolve")}}
		return a.resolve(ctx, w, solving, resolver.Request{}, options.Request(request))
	})
}

// Get adds requirements, and resolves.
func (a *App) Get(ctx context.Context, wants []resolver.Want, solving SolveOptions, options checkout.Options) (Changed, error) {
	if err := cmp.Or(solving.check(), checkCheckout(options)); err != nil {
		return Changed{}, err
	}
	open := func(ctx context.Context) (*workspace.Workspace, error) {
		w, err := a.openOrHere(ctx)
		if err != nil || versions.HasOnlyManifest(w) {
			return w, err
		}
		return w, a.checkHidesProject(ctx, w.Dir, "get", false)
	}
	return change(ctx, a, open, "get", func(w *engine.Writer) (Changed, error) {
		return a.resolve(ctx, w, solving, resolver.Request{Get: wants}, options.Request(engine.Request{}))
	})
}

func (a *App) resolve(ctx context.Context, w *engine.Writer, solving SolveOptions, request resolver.Request, run engine.Request) (Changed, error) {
	run.Selection, run.DryRun, run.AsksRemotes = a.Selection, a.DryRun, true
	plan, result, err := a.versions(solving).Resolve(ctx, w, request, run)
	if err != nil {
		return Changed{Result: result}, err
	}
	makesRepository := w.Home.Repo == nil && len(plan.Packages) > 0
	if makesRepository {
		a.note("This directory becomes a git repository, so that git add passes over the dependencies.")
		if !a.DryRun {
			err = versions.MakeRepository(ctx, w)
		}
	}
	for _, name := range request.Remove {
		if kept, err := plan.Find(name); err == nil {
			a.note(kept.Name + " stays, since others require it: git scmproj why " + refusal.Word(kept.Name))
		}
	}
	return Changed{Result: result, Versions: plan.Resolution, hasRepository: w.Repo != nil || makesRepository}, err
}

// CheckResolved changes nothing. Where the pins are not what the manifests ask for, it returns both a list and a refusal.
func (a *App) CheckResolved(ctx context.Context, solving SolveOptions) ([]resolver.Disagreement, error) {
	if err := solving.check(); err != nil {
		return nil, err
	}
	found, err := consult(ctx, a, a.refuseUnconverted(a.openForVersions, "resolve"), solving, func(r *resolver.Resolver) ([]resolver.Disagreement, error) {
		return r.Check(ctx, solving.OnConflict)
	})
	switch {
	case err != nil:
		return nil, err
	case len(found) > 0:
		return found, versions.RefuseDisagreements(found)
	}
	return found, nil
}

// Solution returns what Resolve would choose, with a note if that is not what is pinned. It changes nothing.
func (a *App) Solution(ctx context.Context, solving SolveOptions) (*resolver.Resolution, error) {
	w, err := a.refuseUnconverted(a.openForVersions, "a choice of versions")(ctx)
	if err != nil {
		return nil, err
	}
	v := a.versions(solving)
	v.Choose = nil
	resolution, err := v.Solve(ctx, w, resolver.Request{})
	switch {
	case err != nil:
		return nil, err
	case len(resolution.Changes) > 0:
		a.note("This is not installed yet; to have it: git scmproj resolve")
	case len(resolution.Packages) == 0:
		a.note("The project requires no versions; for its components: git scmproj list")
	}
	return resolution, nil
}

// Outdated compares each package's version with the newest.
func (a *App) Outdated(ctx context.Context, solving SolveOptions) ([]resolver.Standing, error) {
	return consult(ctx, a, a.refuseUnconverted(a.openForVersions, "outdated"), solving, func(r *resolver.Resolver) ([]resolver.Standing, error) {
		return r.Outdated(ctx, solving.OnConflict)
	})
}

// Info describes a package.
func (a *App) Info(ctx context.Context, want resolver.Want, solving SolveOptions) (resolver.Info, error) {
	return consult(ctx, a, a.openOrHere, solving, func(r *resolver.Resolver) (resolver.Info, error) { return r.Info(ctx, want) })
}

// Search finds packages in the registries.
func (a *App) Search(ctx context.Context, text string, solving SolveOptions) ([]resolver.Info, error) {
	return consult(ctx, a, a.openOrHere, solving, func(r *resolver.Resolver) ([]resolver.Info, error) { return r.Search(ctx, text) })
}

func consult[Answer any](ctx context.Context, a *App, open opener, solving SolveOptions, ask func(*resolver.Resolver) (Answer, error)) (answer Answer, err error) {
	w, err := open(ctx)
	if err != nil {
		return answer, err
	}
	return versions.Consult(ctx, a.versions(solving), w, ask)
}
