package gc

import (
	"context"
	"errors"
	"io/fs"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// maxLooks is how often a tree is searched for work, while its files keep changing. The first search
// may itself refresh a cache of the repository's.
const maxLooks = 3

var errChanged = errors.New("something is writing to it")

// A parked tree is one that gc decides on.
type parked struct {
	*workspace.Workspace
	slot    state.Slot
	options Options
}

func (p parked) dir() string { return p.State.SlotPath(p.slot) }

// shown is the tree's path from where the user is.
func (p parked) shown() string { return relpath.Between(p.Cwd, p.dir()) }

// collect deletes the tree unless there is a reason to keep it. neededBy is the command that would bring it back, or "".
func (p parked) collect(ctx context.Context, neededBy string) Tree {
	if p.slot.In(state.Worktrees) {
		return p.collectWorktree(ctx, neededBy)
	}
	var survey files.Survey
	for range maxLooks {
		survey = files.SurveyOf(p.dir())
		tree := p.weigh(ctx, survey, neededBy)
		if tree.Bytes = survey.Bytes; tree.Kept != "" || p.options.DryRun {
			return tree
		}
		err := p.discard(ctx, survey)
		if err != nil {
			tree.keepUndeleted(err)
		}
		if !errors.Is(err, errChanged) {
			return tree
		}
	}
	return Tree{Bytes: survey.Bytes, Kept: errChanged.Error(), Next: "once that has ended: git scmproj gc"}
}

// weigh looks for any reason to keep the tree.
func (p parked) weigh(ctx context.Context, survey files.Survey, neededBy string) Tree {
	if neededBy == "" && survey.Hindrance != nil {
		return p.hindered(survey.Hindrance)
	}
	// A tree that undo or redo needs stays in any case, so no remote is asked about its commits.
	tree := p.findWork(ctx, neededBy == "")
	switch {
	case tree.Kept != "" && !tree.OnlyIgnored:
		tree.Next += p.deleteByHand()
	case neededBy != "":
		return Tree{Kept: neededBy + " would bring it back"}
	case p.options.Ignored:
		return Tree{}
	}
	return tree
}

func (t *Tree) keepUndeleted(err error) {
	t.Kept, t.Next = "it cannot be deleted: "+err.Error(), "once that is fixed: git scmproj gc"
}

func (p parked) deleteByHand() string {
	return "to delete it all the same: rm -rf " + refusal.Word(p.shown())
}

func (p parked) hindered(by *fs.PathError) Tree {
	tree := Tree{
		Kept: relpath.Between(p.dir(), by.Path) + " in it cannot be read or deleted: " + by.Err.Error(),
		Next: "see: ls -ld " + refusal.Word(relpath.Between(p.Cwd, by.Path)),
	}
	if errors.Is(by, fs.ErrPermission) {
		tree.Next = "allow that, then run gc again: chmod -R u+rwX " + refusal.Word(p.shown())
	}
	return tree
}

// discard deletes the tree if it still is as it was weighed. It leaves its slot in one step, so that a kill
// cannot leave half of one there. The next command clears the staging area.
func (p parked) discard(ctx context.Context, weighed files.Survey) error {
	if now := files.SurveyOf(p.dir()); now.Stamp != weighed.Stamp || now.Hindrance != nil {
		return errChanged
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	door, doomed := p.StateDoor(), state.NewSlot(state.Staging, state.ID(p.slot))
	if err := door.Rename(string(p.slot), door, string(doomed)); err != nil {
		return err
	}
	if err := door.RemoveAll(string(doomed)); err != nil {
		remains := refusal.Word(relpath.Between(p.Cwd, p.State.SlotPath(doomed)))
		p.Warn("a part of " + p.shown() + ", which held no work, is left: " + err.Error() + "\ndelete it: rm -rf " + remains)
	}
	return nil
}
