package integrate

import (
	"context"
	"errors"
	"maps"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Resolutions are what the user has made of conflicts, by repository and vcs.Halt's key.
type Resolutions = map[state.ID]map[string]vcs.Resolution

// Halting makes the Joiner use the resolutions. At any other conflict in a git repository it notes a halt there
// and in each project above, and goes on with the other components.
func (j *Joiner) Halting(settled Resolutions) *Joiner {
	j.settled, j.halts = settled, map[state.ID]*vcs.Halt{}
	return j
}

// Halts returns, by repository, where the joins have halted.
func (j *Joiner) Halts() map[state.ID]*vcs.Halt {
	j.mu.Lock()
	defer j.mu.Unlock()
	return maps.Clone(j.halts)
}

// join is the one call of a repository's Join.
func (j *Joiner) join(ctx context.Context, id state.ID, repo vcs.Repository, join vcs.Join) (result Result, err error) {
	if j.halts != nil {
		j.forgetHalts(id)
		join.Settled = func(key string) (vcs.Resolution, bool) {
			resolution, isSettled := j.settled[id][key]
			return resolution, isSettled
		}
	}
	result.Revision, result.Rebased, err = repo.Join(ctx, join)
	j.mu.Lock()
	defer j.mu.Unlock()
	if halt := asHalt(err); halt != nil {
		j.halts[id] = halt
	}
	j.metConflict = j.metConflict || AsConflict(err) != nil && len(AsConflict(err).Paths) > 0 && vcs.ReplayerOf(repo) != nil
	return result, err
}

// MetConflict reports whether a join had a conflict at which it could have halted.
func (j *Joiner) MetConflict() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.metConflict
}

// forgetHalts is for a join that was given up, with those below it.
func (j *Joiner) forgetHalts(id state.ID) {
	j.mu.Lock()
	defer j.mu.Unlock()
	maps.DeleteFunc(j.halts, func(other state.ID, _ *vcs.Halt) bool { return other.Within(id) })
}

func asHalt(err error) *vcs.Halt {
	halt, _ := errors.AsType[*vcs.Halt](err)
	return halt
}

// A pinOutcome gathers what became of the pins of one snapshot.
type pinOutcome struct {
	pins     snapshot.Pins
	reasons  []refusal.Reason
	isHalted bool
}

// set takes a component's new pin, or the failure to get one. One that has halted is pinned as far as it has come.
func (o *pinOutcome) set(project *Project, name string, pin vcs.Revision, err error) {
	if halt := asHalt(err); halt != nil {
		pin, o.isHalted = halt.Onto, true
	} else if err != nil {
		o.reasons = append(o.reasons, project.reasons(name, err)...)
	}
	if pin != "" {
		o.pins[name] = pin
	}
}

// snapshot is what vcs.Join's MergeFile returns. summary is followed by a count of components.
func (o *pinOutcome) snapshot(style snapshot.Style, summary string) ([]byte, error) {
	if len(o.reasons) > 0 {
		return nil, &refusal.Error{Summary: summary + refusal.Count(len(o.reasons), "component"), Reasons: o.reasons}
	}
	if o.isHalted {
		return snapshot.Format(o.pins, style), vcs.ErrHaltedBelow
	}
	return snapshot.Format(o.pins, style), nil
}
