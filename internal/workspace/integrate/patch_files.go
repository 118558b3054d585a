package integrate

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/patchfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// A CarryConflict reports a carried patch that does not merge with a new release.
type CarryConflict struct {
	Patch patchfile.Patch
	Paths []string
	// Tip is the last of the patches on the old release.
	Tip vcs.Revision
}

func (e *CarryConflict) Error() string {
	return e.Patch.File + " conflicts in " + refusal.List(e.Paths)
}

// MoveCarried returns each patch as it has to be on another commit than was. One that onto has taken gets no Diff.
// Patches that do not apply to was, having been written for onto already, stay as they are.
func (j *Joiner) MoveCarried(ctx context.Context, id state.ID, repo vcs.Repository, patches []patchfile.Patch, was, onto vcs.Revision) ([]patchfile.Patch, error) {
	carrier := vcs.CarrierOf(repo)
	if _, err := repo.Resolve(ctx, string(was)); errors.Is(err, vcs.ErrUnknownRevision) {
		return patches, nil
	}
	commits, err := carrier.Carry(ctx, was, patches)
	if err != nil {
		return patches, unlessUnfit(err)
	}
	moved, parent, tip := slices.Clone(patches), was, onto
	for i, commit := range commits {
		merged, err := j.replayOne(ctx, id, carrier.Trials(), parent, commit, tip, onto)
		if conflict := AsConflict(err); conflict != nil {
			return nil, &CarryConflict{Patch: patches[i], Paths: conflict.Paths, Tip: commits[len(commits)-1]}
		} else if err != nil {
			return nil, err
		}
		if moved[i].Diff, tip, err = fitted(ctx, carrier, patches[i], tip, merged); err != nil {
			return nil, err
		}
		parent = commit
	}
	return moved, nil
}

// replayOne returns tip with the change from parent to commit merged in.
func (j *Joiner) replayOne(ctx context.Context, id state.ID, repo vcs.Repository, parent, commit, tip, release vcs.Revision) (vcs.Revision, error) {
	if commit == parent {
		return tip, nil
	}
	// A Joiner that halts would offer to stop in a commit which nothing keeps.
	trial := NewJoiner(j.projects, NoNewPins, true)
	result, err := trial.Join(ctx, id, repo, Request{Tip: commit, Base: parent, Other: tip, Method: Rebase, Only: []vcs.Revision{commit}})
	if AsConflict(err) != nil {
		// Upstream may have taken the fix, and then changed those lines again.
		if isTaken, _ := repo.Landed(ctx, commit, parent, release); isTaken {
			return tip, nil
		}
	}
	return result.Revision, err
}

// fitted returns the diff that takes parent to the files of merged, and a commit with those. That is the patch's own
// if it does just that, so that its file stays as it is.
func fitted(ctx context.Context, carrier vcs.Carrier, patch patchfile.Patch, parent, merged vcs.Revision) ([]byte, vcs.Revision, error) {
	diff, err := carrier.Difference(ctx, parent, merged)
	if diff == nil {
		return nil, parent, err
	}
	applied, err := carrier.Try(ctx, parent, patch)
	if err != nil {
		return diff, merged, unlessUnfit(err)
	}
	if apart, err := carrier.Difference(ctx, applied, merged); apart != nil || err != nil {
		return diff, merged, err
	}
	return patch.Diff, merged, nil
}

func unlessUnfit(err error) error {
	if _, isUnfit := errors.AsType[*vcs.UnfitError](err); isUnfit {
		return nil
	}
	return err
}
