package integrate

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A CarriedPin is the pin that a Joiner chose for a version and the patches that were pinned on another.
type CarriedPin struct {
	Pin, Replaces vcs.Revision
	// IsNew is set if it was made for the purpose, and so is on no branch yet.
	IsNew bool
	// Patches counts the patches that it keeps.
	Patches int
	// Notes say what became of each.
	Notes []string
}

// CarryPin puts the patches of a pin on the commit of a new version, which messages call version.
func (j *Joiner) CarryPin(ctx context.Context, c *Component, pin vcs.Revision, split workspace.PatchedPin, onto vcs.Revision, version string) (CarriedPin, error) {
	carried, err := j.Carry(ctx, c, Stack{Tip: pin, Given: pin, Pinned: split.Patches, Onto: onto}, false)
	if err != nil {
		return CarriedPin{}, err
	}
	return j.noteCarried(ctx, c, pin, version, carried), nil
}

func (j *Joiner) noteCarried(ctx context.Context, c *Component, was vcs.Revision, version string, carried Carried) CarriedPin {
	pin := CarriedPin{Pin: carried.Revision, Replaces: was, IsNew: len(carried.Kept) > 0 && carried.Revision != was, Patches: len(carried.Kept)}
	if len(carried.Landed) > 0 {
		pin.Notes = append(pin.Notes, SayLanded(ctx, c.Repo, version, carried.Landed))
	}
	if pin.IsNew {
		pin.Notes = append(pin.Notes, "its pin keeps "+refusal.Count(pin.Patches, "patch")+" on top of "+version+": "+
			NamePatches(ctx, c.Repo, carried.Kept)+"\ncolleagues get that once it is committed, and you have run: git scmproj publish")
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.carried[c.ID] = pin
	return pin
}

// CarriedTo reports whether the Joiner chose pin for the patches of the component with that id.
func (j *Joiner) CarriedTo(id state.ID, pin vcs.Revision) (CarriedPin, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if carried := j.carried[id]; carried.Pin == pin && pin != "" {
		return carried, true
	}
	return CarriedPin{}, false
}

// carry settles a clash in which one side pinned patches to a dependency, and the other may have changed its
// version. It returns "" if neither did, and for a conflict that is best settled as any other.
func (c *pinClash) carry(ctx context.Context) (vcs.Revision, error) {
	history := vcs.ProvenanceOf(c.Repo)
	if c.Config.Resolved == "" || history == nil || c.joiner.policy != JoinPins {
		return "", nil
	}
	for _, pin := range []vcs.Revision{c.base, c.mine, c.theirs} {
		if isHere, err := vcs.Has(ctx, c.Repo, pin); !isHere {
			return "", err
		}
	}
	for _, sides := range [][2]vcs.Revision{{c.mine, c.theirs}, {c.theirs, c.mine}} {
		patched, other := sides[0], sides[1]
		split, err := workspace.SplitPin(ctx, history, patched, workspace.Version{Commit: c.base})
		if err != nil {
			return "", err
		}
		// Commits that are the library's alone come from an update of a version that follows a branch.
		if split.Base != c.base || len(split.Patches) == 0 || split.AreUpstreams && patched == c.mine {
			continue
		}
		carried, err := c.joiner.Carry(ctx, c.Component, Stack{Tip: patched, Given: patched, Pinned: split.Patches, Onto: other}, false)
		if AsConflict(err) != nil && len(carried.Foreign) > 0 && patched == c.mine {
			if asHalt(err) != nil {
				return "", err
			}
			return "", c.explain(ctx, AsConflict(err), true)
		}
		if err != nil {
			c.joiner.forgetHalts(c.ID)
			return "", context.Cause(ctx)
		}
		if !slices.Contains(sides[:], carried.Revision) {
			c.join.made = carried.Result
		}
		return c.joiner.noteCarried(ctx, c.Component, patched, "the version", carried).Pin, nil
	}
	return "", nil
}
