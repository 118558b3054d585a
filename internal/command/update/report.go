package update

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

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
