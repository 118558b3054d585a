package integrate

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// A Request names two revisions of one repository, and how to join them.
type Request struct {
	// Tip is the user's, and Other comes in. The user's commits are those of Tip that are in neither
	// Other nor Base, which may be empty.
	Tip, Base, Other vcs.Revision
	Method           Method
	// Shared lists tips whose merges are not the user's, and so have no say in WouldRebase.
	Shared []vcs.Revision
	// Only, with Rebase, lists the commits to replay in place of those, oldest first. The caller
	// answers for the rest.
	Only []vcs.Revision
	// Message is for a merge. It defaults to one that calls Other the pinned revision.
	Message string
	// NoFastForward makes a merge even where Other contains Tip.
	NoFastForward bool
	// IsTrial says that no branch will get the result, which so needs neither the user's name nor their key.
	IsTrial bool
}

// A Method says when the user's commits are rebased. Otherwise they are merged.
type Method uint8

// The methods, from the least ready to rebase to the most.
const (
	// Merge never rebases.
	Merge Method = iota
	// RebaseIfPrivate rebases commits that hold no merge and are all unpublished.
	RebaseIfPrivate
	// RebaseIfLinear rebases commits that hold no merge.
	RebaseIfLinear
	// RebaseIfLossless also flattens merges, unless one has changes of its own or the files would differ from a merge's.
	RebaseIfLossless
	// Rebase is RebaseIfLossless that fails with a *LossyRebaseError where that would merge.
	Rebase
	// Replay is Rebase at the user's word, who can settle again the conflicts that a merge had. It is only for git.
	Replay
)

// A LossyRebaseError reports a merge commit without which a rebase would end with other files.
type LossyRebaseError struct {
	Merge vcs.Commit
	// IsClean is set if the merge has no changes of its own, and it is the order of the commits that matters.
	IsClean bool
	// ByHand is the command that merges instead, in the working tree. Where a merge would not do, it Squashes.
	ByHand   string
	Squashes bool
}

func (e *LossyRebaseError) Error() string {
	if e.IsClean {
		return fmt.Sprintf("without the merge %s %q, a rebase would end with other files than you have", e.Merge.Revision.Short(), e.Merge.Subject)
	}
	return fmt.Sprintf("the merge %s %q has changes of its own, which a rebase would lose", e.Merge.Revision.Short(), e.Merge.Subject)
}

// WouldRebase reports whether Join would rebase, and not merge.
func WouldRebase(ctx context.Context, repo vcs.Repository, r Request) (bool, error) {
	if r.Method == Merge || len(r.Only) > 0 {
		return r.Method != Merge, nil
	}
	merges, err := repo.Merges(ctx, r.Tip, append([]vcs.Revision{r.Base, r.Other}, r.Shared...)...)
	switch {
	case err != nil:
		return false, err
	case len(merges) > 0:
		return mayFlatten(ctx, repo, r, merges)
	case r.Method == RebaseIfPrivate:
		return isPrivate(ctx, repo, r)
	default:
		return true, nil
	}
}

func mayFlatten(ctx context.Context, repo vcs.Repository, r Request, merges []vcs.Commit) (bool, error) {
	if r.Method < RebaseIfLossless {
		return false, nil
	}
	if r.Method != Replay {
		for _, merge := range merges {
			loses, err := repo.RebaseLoses(ctx, merge.Revision)
			if loses && err == nil && r.Method == Rebase {
				err = &LossyRebaseError{Merge: merge, ByHand: vcs.MergeCommand(r.Other)}
			}
			if loses || err != nil {
				return false, err
			}
		}
	}
	differs, err := repo.FlatteningDiffers(ctx, vcs.Join{
		Tip: r.Tip, Base: r.Base, Other: r.Other, Rebase: true, Unsigned: true,
		File: meta.SnapshotPath, Gitlinks: true, MergeFile: mergeKeepingMine, JoinsFileAnew: r.Method == Replay,
	})
	if differs && err == nil && r.Method >= Rebase {
		err = &LossyRebaseError{Merge: merges[0], IsClean: true, ByHand: vcs.MergeCommand(r.Other)}
	}
	return !differs && err == nil, err
}

func isPrivate(ctx context.Context, repo vcs.Repository, r Request) (bool, error) {
	own, err := repo.Log(ctx, r.Tip, r.Base, r.Other)
	if err != nil {
		return false, err
	}
	unpublished, err := repo.Unpublished(ctx, r.Tip)
	return unpublished >= len(own), err
}
