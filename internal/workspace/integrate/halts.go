package integrate

import (
	"context"
	"errors"
	"maps"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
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

// forgetHalts drops the halts of a join that was given up, in that repository and below it.
func (j *Joiner) forgetHalts(id state.ID) {
	j.mu.Lock()
	defer j.mu.Unlock()
	maps.DeleteFunc(j.halts, func(other state.ID, _ *vcs.Halt) bool { return other.Within(id) })
}

func asHalt(err error) *vcs.Halt {
	halt, _ := errors.AsType[*vcs.Halt](err)
	return halt
}
