package integrate

import (
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// Carried is a new version with the patches that it lacks on top.
type Carried struct {
	Result
	Sorting
}

// Carry puts a stack's patches on its new version, and nothing else of the stack. Patches that others know
// keep their ids in a merge, where that brings nothing more along, so that follow-ups still fit them. With
// mustRebase they never do. Advice.Explain words its errors.
func (j *Joiner) Carry(ctx context.Context, c *Component, stack Stack, mustRebase bool) (carried Carried, err error) {
	if stack.Held, err = c.Held(); err != nil {
		return carried, err
	}
	carried, err = j.carry(ctx, c.ID, c.Repo, stack, mustRebase)
	if AsConflict(err) == nil || len(stack.Held) == 0 {
		return carried, err
	}
	// The version may have a patch with follow-ups that were never downloaded.
	for _, patch := range stack.Held {
		_ = c.Fetch(ctx, vcs.Revision(vcs.PatchPrefix+patch.Name))
	}
	return j.carry(ctx, c.ID, c.Repo, stack, mustRebase)
}

func (j *Joiner) carry(ctx context.Context, id state.ID, repo vcs.Repository, stack Stack, mustRebase bool) (c Carried, err error) {
	if c.Sorting, err = SortPatches(ctx, repo, stack); err != nil {
		return c, err
	}
	c.Revision = stack.Onto
	if len(c.Kept) == 0 {
		return c, nil
	}
	isOnTop, err := repo.Contains(ctx, stack.Tip, stack.Onto)
	if err != nil {
		return c, err
	}
	// A merge keeps all that the stack has, and so must bring nothing but patches.
	mayMerge := len(c.Foreign) == 0
	isAllKept := slices.Equal(slices.Sorted(slices.Values(workspace.WithoutMerges(c.line))), slices.Sorted(slices.Values(c.Kept)))
	c.Revision = stack.Tip
	if isOnTop && mayMerge && isAllKept {
		return c, nil
	}
	merge := Request{Tip: stack.Tip, Other: stack.Onto}
	lossy, err := c.lossyMerge(ctx, repo)
	switch {
	case err != nil:
	case lossy != "" && !mayMerge:
		var base vcs.Revision
		if base, err = c.rebaseFrom(ctx, repo); err == nil {
			err = &LossyRebaseError{Merge: describe(ctx, repo, lossy), ByHand: squashCommand(base, stack), Squashes: true}
		}
	case lossy != "" && mustRebase && !isOnTop:
		err = &LossyRebaseError{Merge: describe(ctx, repo, lossy), ByHand: vcs.MergeCommand(stack.Onto)}
	case lossy != "", mayMerge && isAllKept && c.IsShared && !mustRebase:
		c.Result, err = j.Join(ctx, id, repo, merge)
	default:
		var base vcs.Revision
		if base, err = c.rebaseFrom(ctx, repo); err == nil {
			c.Result, err = j.Join(ctx, id, repo, Request{Tip: stack.Tip, Base: base, Other: stack.Onto, Only: c.Kept, Method: Rebase})
		}
	}
	return c, err
}

// squashCommand puts all that the stack has changed since base on its new version, as one commit.
func squashCommand(base vcs.Revision, stack Stack) string {
	return "git switch --detach " + stack.Onto.Short() + " && git diff-tree -p --binary " + base.Short() + " " + stack.Tip.Short() +
		" | git apply --3way && git commit -m MESSAGE"
}

// lossyMerge returns a merge of the user's that has changes of its own, or "".
func (s Sorting) lossyMerge(ctx context.Context, repo vcs.Repository) (vcs.Revision, error) {
	holdsKept := map[vcs.Revision]bool{}
	for _, commit := range s.line {
		isAbove := slices.ContainsFunc(commit.Parents, func(id vcs.Revision) bool { return holdsKept[id] })
		holdsKept[commit.Revision] = isAbove || slices.Contains(s.Kept, commit.Revision)
		if !isAbove || !commit.IsMerge() {
			continue
		}
		if unpublished, err := repo.Unpublished(ctx, commit.Revision); err != nil {
			return "", err
		} else if unpublished == 0 && len(s.Foreign) > 0 {
			continue
		}
		if loses, err := repo.RebaseLoses(ctx, commit.Revision); loses || err != nil {
			return commit.Revision, err
		}
	}
	return "", nil
}

// rebaseFrom returns the commit after which a rebase by hand starts.
func (s Sorting) rebaseFrom(ctx context.Context, repo vcs.Repository) (vcs.Revision, error) {
	first := slices.IndexFunc(s.line, func(commit vcs.Descent) bool { return slices.Contains(s.Kept, commit.Revision) })
	if first < 0 {
		return "", nil
	}
	own := slices.DeleteFunc(slices.Clone(s.line[first:]), func(commit vcs.Descent) bool { return slices.Contains(s.Foreign, commit.Revision) })
	return workspace.NewestUnder(ctx, vcs.ProvenanceOf(repo), own)
}

// describe finds a commit's subject. It is for a message, which can do without.
func describe(ctx context.Context, repo vcs.Repository, id vcs.Revision) vcs.Commit {
	parents, _ := vcs.ProvenanceOf(repo).Parents(ctx, id)
	if commits, _ := repo.Log(ctx, id, parents...); len(commits) > 0 {
		return commits[0]
	}
	return vcs.Commit{Revision: id}
}

// NamePatches lists commits for a message.
func NamePatches(ctx context.Context, repo vcs.Repository, ids []vcs.Revision) string {
	names := make([]string, len(ids))
	for i, id := range ids[:min(len(ids), fewCommits)] {
		names[i] = fmt.Sprintf("%s %q", id.Short(), describe(ctx, repo, id).Subject)
	}
	return refusal.List(names)
}

// SayLanded words the patches that drop out because version has them.
func SayLanded(ctx context.Context, repo vcs.Repository, version string, landed []vcs.Revision) string {
	drops := "it drops"
	if len(landed) > 1 {
		drops = "they drop"
	}
	return fmt.Sprintf("%s has %s now, so %s out: %s", version, refusal.Count(len(landed), "patch"), drops, NamePatches(ctx, repo, landed))
}
