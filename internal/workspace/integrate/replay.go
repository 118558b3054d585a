package integrate

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// Replaying makes a rebase of a project rebase the topic's commits in its components too, pushed or not.
func (j *Joiner) Replaying() *Joiner {
	j.isReplaying = true
	return j
}

// replays reports whether the user's commits are rebased whoever has them. In Bazaar, a commit that is pushed is on a mainline.
func (c *pinClash) replays() bool {
	return c.rebasing && c.joiner.isReplaying && vcs.ReplayerOf(c.Repo) != nil
}

// replay rebases the user's commits on their pin. What the user's pin has from the component's mainline is not
// theirs to rewrite, and is merged in first.
func (c *pinClash) replay(ctx context.Context, request Request) (Result, error) {
	request.Method = Replay
	shared, err := sharedWith(ctx, c.Repo, c.mine, c.Mainline(ctx))
	if shared == "" || err != nil {
		return c.joiner.Join(ctx, c.ID, c.Repo, request)
	}
	if isOld, err := c.Repo.Contains(ctx, c.base, shared); err != nil {
		return Result{}, err
	} else if !isOld {
		floor, err := c.joiner.Join(ctx, c.ID, c.Repo, Request{Tip: shared, Other: c.theirs})
		request.Other = floor.Revision
		if err != nil {
			return floor, err
		}
	}
	return c.joiner.Join(ctx, c.ID, c.Repo, request)
}

// checkMerges refuses to Replay a merge with changes of its own. Its conflicts come up again, and its pins are joined again.
func (j *Joiner) checkMerges(ctx context.Context, id state.ID, repo vcs.Repository, r Request) error {
	merges, err := repo.Merges(ctx, r.Tip, r.Base, r.Other)
	for _, merge := range merges {
		if adds, err := j.addsToMerge(ctx, id, repo, merge.Revision); adds || err != nil {
			return cmp.Or[error](err, &LossyRebaseError{Merge: merge, ByHand: vcs.MergeCommand(r.Other)})
		}
	}
	return err
}

// addsToMerge also looks at each pin that none of the merge's parents has.
func (j *Joiner) addsToMerge(ctx context.Context, id state.ID, repo vcs.Repository, merge vcs.Revision) (bool, error) {
	if vcs.ReplayerOf(repo) == nil {
		return repo.RebaseLoses(ctx, merge)
	}
	if adds, err := vcs.ReplayerOf(repo).AddsToMerge(ctx, merge, meta.SnapshotPath); adds || err != nil {
		return adds, err
	}
	pins, err := workspace.PinsAt(ctx, repo, merge)
	if len(pins) == 0 {
		return false, err
	}
	parents, err := vcs.ProvenanceOf(repo).Parents(ctx, merge)
	if err != nil {
		return false, err
	}
	merged := map[string][]vcs.Revision{}
	for _, parent := range parents {
		theirs, _ := workspace.PinsAt(ctx, repo, parent)
		for name, pin := range theirs {
			merged[name] = append(merged[name], pin)
		}
	}
	for name, pin := range pins {
		if !slices.Contains(merged[name], pin) {
			if adds, err := j.addsToPins(ctx, j.projects(ctx, id), name, pin, merged[name]); adds || err != nil {
				return adds, err
			}
		}
	}
	return false, nil
}

func (j *Joiner) addsToPins(ctx context.Context, project *Project, name string, pin vcs.Revision, merged []vcs.Revision) (bool, error) {
	if project == nil || project.Components[name] == nil || project.Components[name].Repo == nil {
		return true, nil
	}
	c := project.Components[name]
	added, err := c.Repo.Log(ctx, pin, merged...)
	if err != nil {
		return false, err
	}
	merges, err := c.Repo.Merges(ctx, pin, merged...)
	if len(added) > len(merges) || err != nil {
		return true, err
	}
	for _, merge := range merges {
		if adds, err := j.addsToMerge(ctx, c.ID, c.Repo, merge.Revision); adds || err != nil {
			return adds, err
		}
	}
	return false, nil
}

// explainLossy words a merge in a component that a Replay would lose. It returns any other error as it is.
func explainLossy(err error) error {
	if _, isLossy := errors.AsType[*LossyRebaseError](err); isLossy {
		return refusal.New(err.Error(), "merge instead: git scmproj merge BRANCH")
	}
	return err
}
