package versions

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// A Plan is a solution, as the engine takes it.
type Plan struct {
	*resolver.Resolution
	// Only lists the components that the solution adds, moves or drops, and those that are missing.
	Only []workspace.ID
	// Joiner has made the pins that are a version with patches. The engine needs it to follow them.
	Joiner *integrate.Joiner
}

// Plan solves a request, and passes on its warnings. The caller holds the lock.
func (ch Chooser) Plan(ctx context.Context, w *engine.Writer, request resolver.Request) (*Plan, error) {
	ch.relyOn = w.RelyOn
	resolution, err := ch.Solve(ctx, w.Workspace, request)
	if err != nil {
		return nil, err
	}
	for _, warning := range resolution.Warnings {
		w.Warn(warning)
	}
	for _, note := range resolution.Notes {
		ch.Note(note)
	}
	plan := &Plan{Resolution: resolution, Joiner: w.NewJoiner(workspace.Selection{}, integrate.JoinPins)}
	if err := ch.carryPins(ctx, w, plan); err != nil {
		return nil, err
	}
	for _, name := range resolution.Touched {
		plan.Only = append(plan.Only, w.ID.Child(name))
	}
	return plan, nil
}

// PlanUpdate plans the newest versions of the named components, or of all if none is named. The plan
// is nil if no version is concerned.
func (ch Chooser) PlanUpdate(ctx context.Context, w *engine.Writer, survey *workspace.Survey, named []*workspace.Component) (*Plan, error) {
	isOurs := func(c *workspace.Component) bool { return c.Project == survey.Root && resolver.IsManaged(c.Config) }
	request := resolver.Request{UpdateAll: len(named) == 0 && slices.ContainsFunc(survey.Root.Components, isOurs)}
	for _, c := range named {
		if isOurs(c) {
			request.Update = append(request.Update, c.Name)
		} else if resolver.IsManaged(c.Config) {
			ch.Note(c.Path + " has a version from its own project; to update it: git scmproj -C " + w.PathWord(c.Project.Path) + " update")
		}
	}
	if !request.UpdateAll && len(request.Update) == 0 {
		return nil, nil //nolint:nilnil // no plan is no failure
	}
	return ch.Plan(ctx, w, request)
}

// At returns the package at a path, or the zero Package.
func (p *Plan) At(path string) resolver.Package {
	if p != nil {
		if i := slices.IndexFunc(p.Packages, func(found resolver.Package) bool { return found.Path == path }); i >= 0 {
			return p.Packages[i]
		}
	}
	return resolver.Package{}
}

// Annotate adds to the engine's actions the versions that they replace.
func (p *Plan) Annotate(result *engine.Result) {
	if p == nil || result == nil {
		return
	}
	was := map[string]string{}
	for _, change := range p.Changes {
		was[change.Name] = change.From
	}
	isPlanned := lookup.Set(p.Only)
	for i := range result.Actions {
		action := &result.Actions[i]
		if isPlanned[action.ID] {
			action.OldVersion = was[action.Name]
		}
		action.Patches = p.At(action.Path).Patches
	}
}

// Resolve solves a request, writes the files and checks out, all or nothing. A request that gets or
// removes something leaves alone the components that it does not concern. The user's commits come along.
func (ch Chooser) Resolve(ctx context.Context, w *engine.Writer, request resolver.Request, run engine.Request) (*Plan, *engine.Result, error) {
	plan, err := ch.Plan(ctx, w, request)
	if err != nil {
		return nil, nil, err
	}
	if run.Joiner = plan.Joiner; run.Commits == engine.LeaveBehind {
		run.Commits = engine.Integrate
	}
	if run.Files = plan.Files; len(request.Get)+len(request.Remove) > 0 {
		run.Only, run.FilesOnly = plan.Only, len(plan.Only) == 0
	}
	result, err := w.Run(ctx, run)
	plan.Annotate(result)
	return plan, result, err
}

// Requirements returns the names of the packages that words of the command line mean, or nil if they
// mean plain components. One command does not take both.
func (ch Chooser) Requirements(ctx context.Context, w *workspace.Workspace, words []string) ([]string, error) {
	if HasOnlyManifest(w) {
		return words, nil
	}
	survey, err := w.Load(ctx, workspace.Selection{})
	if err != nil {
		return nil, err
	}
	return Consult(ctx, ch, w, func(r *resolver.Resolver) (names []string, err error) {
		var plain []string
		for _, word := range words {
			c, _ := survey.Find(word)
			switch {
			case c != nil && c.Project == survey.Root && !c.Config.Personal && (c.Config.Version != "" || len(c.Config.RequiredBy) > 0):
				names = append(names, c.Name)
			case c == nil && r.Requires(ctx, word):
				names = append(names, word)
			default:
				plain = append(plain, refusal.Word(word))
			}
		}
		if len(names) > 0 && len(plain) > 0 {
			return nil, refusal.New("packages with a version and plain components are removed one kind at a time",
				"first: git scmproj remove "+strings.Join(plain, " "))
		}
		slices.Sort(names)
		return slices.Compact(names), nil
	})
}
