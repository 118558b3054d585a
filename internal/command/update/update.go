package update

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Options are the user's choices for Run.
type Options struct {
	Components []string
	// Landed moves only the pins that were squashed or rebased upstream.
	Landed bool
	// From names the remote to merge from, in place of moving to the origin's tip.
	From     string
	Versions versions.Chooser
	PinnedBy PinnedBy
}

type updater struct {
	w       *workspace.Workspace
	survey  *workspace.Survey
	named   []*workspace.Component
	targets map[workspace.ID]engine.Target
	// imported holds the components that are left to the manifest which pins them.
	imported map[workspace.ID]bool
}

// Run moves components forward and pins them, as one change. request gives the selection and the flags.
func Run(ctx context.Context, w *engine.Writer, options Options, request engine.Request) (*Report, error) {
	survey, err := w.Load(ctx, request.Selection)
	if err != nil {
		return nil, err
	}
	u := &updater{w: w.Workspace, survey: survey, targets: map[workspace.ID]engine.Target{}}
	if u.named, err = u.survey.FindAll(options.Components); err != nil {
		return nil, err
	}
	if err := u.leaveImportedPins(ctx, options); err != nil {
		return nil, err
	}
	request.Only = workspace.IDs(u.named)
	request.Target = func(c *workspace.Component) engine.Target { return u.targets[c.ID] }
	var plan *versions.Plan
	if options.Landed {
		err = u.targetLanded(ctx, &request)
	} else if options.From != "" {
		err = u.takeFrom(ctx, options.From, &request)
	} else if err = u.targetTips(ctx); err == nil {
		plan, err = options.Versions.PlanUpdate(ctx, w, u.survey, u.named)
	}
	if err != nil {
		return nil, err
	}
	if plan != nil {
		if request.Files, request.Joiner = plan.Files, plan.Joiner; len(u.named) > 0 {
			request.Only = append(request.Only, plan.Only...)
		}
	}
	result, err := u.run(ctx, w, request)
	if result == nil {
		return nil, err
	}
	plan.Annotate(result)
	return &Report{Result: result, Pins: u.describe(ctx, result, plan)}, err
}

// chosen returns the named components or, with none, the root's own: those of a subproject follow its pins.
func (u *updater) chosen() []*workspace.Component {
	if len(u.named) > 0 {
		return slices.Clone(u.named)
	}
	return slices.DeleteFunc(slices.Clone(u.survey.Root.Components), func(c *workspace.Component) bool { return c.Skipped || u.imported[c.ID] })
}

func cannotUpdate(reasons []refusal.Reason) error {
	return &refusal.Error{Summary: refusal.NothingChanged + refusal.Count(len(reasons), "component") + " cannot be updated", Reasons: reasons}
}

func (u *updater) targetTips(ctx context.Context) error {
	chosen := slices.DeleteFunc(u.chosen(), func(c *workspace.Component) bool { return resolver.IsManaged(c.Config) })
	var reasons []refusal.Reason
	for _, c := range chosen {
		switch isNamed := len(u.named) > 0; {
		case c.Project.Kind == workspace.Manifest && c.WantedBy != workspace.ByLocal:
			if err := u.targetInManifest(c); err != nil && isNamed {
				reasons = append(reasons, refusal.Because(c.Path, err))
			}
		case c.Wanted != "" && c.WantedBy != workspace.BySnapshot:
			if isNamed {
				reasons = append(reasons, heldByRevision(c))
			}
		case c.WantedBy == workspace.ByLocal && !isNamed:
			u.targets[c.ID] = engine.Target{Tip: workspace.FollowsRemote(ctx, c, c)}
		default:
			u.targets[c.ID] = engine.Target{Tip: true, Pin: true}
		}
	}
	if len(reasons) > 0 {
		return cannotUpdate(reasons)
	}
	if len(u.named) == 0 {
		u.keepOwnPins(ctx, chosen)
	}
	return nil
}

func heldByRevision(c *workspace.Component) refusal.Reason {
	reason := refusal.Reason{
		Subject: c.Path, Problem: "revision = " + c.Wanted + " holds it where it is (" + c.Config.At.String() + ")",
		Next: "delete that line, to follow a branch; or change it, then: git scmproj checkout",
	}
	if c.WantedBy == workspace.ByLocal {
		reason.Problem = "your override, revision = " + c.Wanted + ", holds it where it is"
		reason.Next = "drop that: git scmproj override --unset " + refusal.Word(c.Name) + " revision"
	}
	return reason
}

func pathOf(c *workspace.Component) string { return c.Path }
