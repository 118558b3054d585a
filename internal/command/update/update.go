package update

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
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

// A Report says what Run did.
type Report struct {
	*engine.Result
	Pins []PinChange `json:"pins"`
}

// A PinChange is what a new pin has that the old one lacked, and the reverse.
type PinChange struct {
	Path   string       `json:"path"`
	Gained []vcs.Commit `json:"gained"`
	// Lost leaves out commits whose changes the new pin holds in another form.
	Lost []vcs.Commit `json:"lost"`
	// CutOff is set if a shallow clone ends between the two pins. Gained may then lack some, or have some too many.
	CutOff bool `json:"cutOff,omitempty"`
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

func (u *updater) askTip(ctx context.Context, c *workspace.Component) (vcs.Revision, error) {
	if err := u.w.CheckURL(ctx, c); err != nil {
		return "", err
	}
	answer, err := vcs.PublisherOf(c.Repo).Ask(ctx, vcs.Question{Of: c.Source})
	if err != nil {
		return "", err
	}
	return answer.Tip, nil
}

// describe lists the commits between the old and new pins. It is only a report, so what cannot be read is left out.
func (u *updater) describe(ctx context.Context, result *engine.Result, plan *versions.Plan) []PinChange {
	today := u.survey.ByID()
	moved := slices.DeleteFunc(slices.Clone(result.Actions), func(action engine.Action) bool {
		c := today[action.ID]
		return c == nil || c.Repo == nil || c.Pin == "" || newPin(action, plan) == "" || newPin(action, plan) == c.Pin
	})
	return parallel.Map(u.w.DiskJobs(), moved, func(action engine.Action) PinChange {
		c, pin := today[action.ID], newPin(action, plan)
		change := PinChange{Path: action.Path, Gained: []vcs.Commit{}, Lost: []vcs.Commit{}}
		if _, err := c.Repo.Resolve(ctx, string(c.Pin)); err != nil {
			return change
		}
		was := c.Pin
		if p := plan.At(action.Path); p.ToCarry != nil {
			// The patches have notes of their own.
			was, pin = p.ToCarry.Base, p.VersionCommit
		}
		gained, _ := c.Repo.Log(ctx, pin, was)
		lost, _ := integrate.Lost(ctx, c.Repo, was, pin)
		change.CutOff = len(gained) > 0 && vcs.IsInDoubt(ctx, c.Repo, was, gained[len(gained)-1].Revision)
		change.Gained, change.Lost = append(change.Gained, gained...), append(change.Lost, lost...)
		return change
	})
}

// newPin is empty for an action that changed no pin. For a component with a version the resolver
// writes the pin, so the action does not have it.
func newPin(action engine.Action, plan *versions.Plan) vcs.Revision {
	if action.OldVersion != "" && action.Kind != engine.Unfetched {
		return plan.At(action.Path).Revision
	}
	return action.NewPin
}
