package app

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/run"
	"github.com/scmproj/git-scmproj/internal/command/setupstep"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
)

// An arrival is what a command has checked out in a project that may have setup steps. The zero arrival is nothing.
type arrival struct {
	workspace *workspace.Workspace
	// outlook is that of the last request. Only a dry run needs it.
	outlook *engine.Outlook
	// tookPart holds the directories of the components. nil stands for all.
	tookPart map[string]bool
}

// noteArrival reads nothing, so that a project with no steps pays nothing.
func (a *App) noteArrival(w *workspace.Workspace, outlook engine.Outlook) {
	hasSteps := setupstep.IsIn(outlook.Root.Project)
	for _, tree := range outlook.Trees {
		hasSteps = hasSteps || setupstep.IsIn(tree.Project)
	}
	if !hasSteps {
		return
	}
	if a.arrival.tookPart == nil {
		a.arrival.tookPart = map[string]bool{}
	}
	a.arrival.workspace, a.arrival.outlook = w, &outlook
	for c := range outlook.Trees {
		a.arrival.tookPart[c.Dir] = true
	}
}

// RunSetupSteps runs the setup steps that are due. Call it after each command that has succeeded, once its result is
// shown: its operation is recorded by then, and its lock is free.
func (a *App) RunSetupSteps(ctx context.Context) error {
	arrived := *a.arrival
	*a.arrival = arrival{}
	if arrived.workspace == nil || setupstep.IsInside() {
		return nil
	}
	if stopped, err := stop.Read(arrived.workspace.State); stopped != nil || err != nil {
		return err
	}
	a.Finish()
	// After a clone, the user is not in the new workspace yet.
	var place advice.Place
	if dir, here := files.RealPath(arrived.workspace.Dir), files.RealPath(a.Dir); !filepath.IsLocal(relpath.Between(dir, here)) {
		place = place.Below(relpath.Between(here, dir))
	}
	err := a.runDueSteps(ctx, arrived, place)
	if err == nil {
		return nil
	}
	refused := refusal.From(err)
	refused.Next = place.Reword(refused.Next)
	return refused
}

func (a *App) runDueSteps(ctx context.Context, arrived arrival, place advice.Place) error {
	plan, err := a.planSteps(ctx, arrived)
	if err == nil && len(plan.Ready) > 0 && !a.DryRun {
		var done func()
		if done, err = setupstep.AwaitTurn(ctx, arrived.workspace.State, func() { a.note("Waiting for the setup steps of another command.") }); err != nil {
			return err
		}
		defer done()
		// That command may have run them.
		plan, err = a.planSteps(ctx, arrived)
	}
	if err != nil {
		return err
	}
	if len(plan.Untrusted) > 0 {
		text := "skipped the setup of " + setupstep.Labels(plan.Untrusted) + ", which you have not trusted"
		if len(plan.Waiting) > 0 {
			text += "\nthat of " + setupstep.Labels(plan.Waiting) + " waits for it"
		}
		a.warn(place.Reword(text + "\nto read the commands and decide: git scmproj trust"))
	}
	if a.DryRun {
		a.rehearseSteps(plan)
		return nil
	}
	return plan.Run(ctx, func(step *setupstep.Step) error {
		command := run.Command{Runner: a.Runner, Words: []string{step.Command}, Env: []string{setupstep.InsideVariable + "=1"}}
		announce := func(*workspace.Component) { a.note("==> Setting up " + step.Label()) }
		return command.OneByOne(ctx, []*workspace.Component{step.In()}, run.Streams(a.SetupStreams), announce)[0].Err
	})
}

func (a *App) rehearseSteps(plan setupstep.Plan) {
	for _, step := range plan.Ready {
		a.note("Would set up " + step.Label() + " with: " + step.Command)
	}
	if len(plan.Ready) > 0 {
		a.note("A dry run cannot tell whether a setup step succeeds.")
	}
}

// planSteps reads the workspace anew, as the command may have changed any file and any remote.
func (a *App) planSteps(ctx context.Context, arrived arrival) (setupstep.Plan, error) {
	survey, err := a.loadQuietly(ctx, arrived.workspace.Dir, a.Selection)
	var layout setupstep.Layout
	switch {
	case a.DryRun:
		layout = layoutAfterDryRun(ctx, arrived.workspace, survey, arrived.outlook)
	case err != nil:
		return setupstep.Plan{}, err
	default:
		layout = setupstep.OnDisk(ctx, survey)
	}
	if arrived.tookPart != nil {
		layout.TakesPart = func(c *workspace.Component) bool { return arrived.tookPart[c.Dir] }
	}
	steps, consent, err := a.stepsIn(ctx, layout)
	if len(steps) == 0 || err != nil {
		return setupstep.Plan{}, err
	}
	return setupstep.NewPlan(steps, consent)
}

// layoutAfterDryRun is the Layout that the real command would leave. A component that the command does not touch
// stays as it is in survey, which may be nil.
func layoutAfterDryRun(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, outlook *engine.Outlook) setupstep.Layout {
	present := survey.ByID()
	return setupstep.Layout{Workspace: w, Root: setupstep.Tree(outlook.Root), TreeOf: func(c *workspace.Component) (setupstep.Tree, bool) {
		if tree, takesPart := outlook.Trees[c]; takesPart {
			return setupstep.Tree(tree), true
		} else if present[c.ID] == nil {
			return setupstep.Tree{}, false
		}
		return setupstep.OnDisk(ctx, survey).TreeOf(present[c.ID])
	}}
}

// loadQuietly does not repeat the warnings that the command has given.
func (a *App) loadQuietly(ctx context.Context, dir string, selection workspace.Selection) (*workspace.Survey, error) {
	env := a.envWithOthers()
	env.Warn = func(string) {}
	w, err := a.opened(workspace.OpenAt(ctx, env, dir))
	if err != nil {
		return nil, err
	}
	return w.Load(ctx, selection)
}

// stepsIn lists the steps, and reads the user's trust in them. A subproject's have the same terms wherever the command is typed.
func (a *App) stepsIn(ctx context.Context, layout setupstep.Layout) ([]*setupstep.Step, *setupstep.Consent, error) {
	layout.Projects = setupstep.URLsDownTo(layout.Root.Project)
	if w := layout.Workspace; w.Dir != w.Top {
		whole, err := a.loadQuietly(ctx, w.Top, workspace.Selection{IgnorePins: true})
		if err != nil {
			return nil, nil, err
		}
		projects := whole.Projects()
		if i := slices.IndexFunc(projects, func(p *workspace.Project) bool { return p.Dir == w.Dir }); i >= 0 {
			layout.Projects = setupstep.URLsDownTo(projects[i])
		} else {
			// One that is no longer listed was still put here by the project around it.
			layout.Projects = append(setupstep.URLsDownTo(whole.Root), layout.Projects...)
		}
	}
	consent, err := setupstep.ReadConsent(layout.Projects[0])
	return layout.Steps(), consent, err
}

// dueSteps lists for status the paths whose setup is due. It only warns of a failure, so that status still works.
func (a *App) dueSteps(ctx context.Context, survey *workspace.Survey) (paths []string, needsTrust bool) {
	if survey == nil || !slices.ContainsFunc(survey.Projects(), setupstep.IsIn) {
		return nil, false
	}
	var plan setupstep.Plan
	steps, consent, err := a.stepsIn(ctx, setupstep.OnDisk(ctx, survey))
	if err == nil {
		plan, err = setupstep.NewPlan(steps, consent)
	}
	if err != nil {
		a.warn("cannot tell which setup steps are due: " + err.Error())
	}
	for _, step := range slices.Concat(plan.Ready, plan.Untrusted, plan.Waiting) {
		paths = append(paths, step.Path)
	}
	slices.SortFunc(paths, relpath.Compare)
	return slices.Compact(paths), len(plan.Untrusted) > 0 || slices.ContainsFunc(plan.Ready, (*setupstep.Step).IsLeftOut)
}

// afterReplay is noteArrival for undo and redo, which move trees with no request.
func (a *App) afterReplay(ctx context.Context, w *workspace.Workspace, replayed []engine.Replayed) {
	if !slices.ContainsFunc(replayed, func(r engine.Replayed) bool { return len(r.Result.Actions)+len(r.Result.Files) > 0 }) {
		return
	}
	// An undo may have undone the project itself.
	survey, err := a.loadQuietly(ctx, w.Dir, a.Selection)
	if err != nil || !slices.ContainsFunc(survey.Projects(), setupstep.IsIn) {
		return
	}
	if a.DryRun {
		a.note("A dry run cannot tell which setup steps would then be due.")
		return
	}
	*a.arrival = arrival{workspace: w}
}
