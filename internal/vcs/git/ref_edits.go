package git

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A RefEdit is one ref, by its full name, before and after. An empty revision is no ref. It is stored in the journal.
type RefEdit struct {
	Name string       `json:"name"`
	From vcs.Revision `json:"from,omitempty"`
	To   vcs.Revision `json:"to,omitempty"`
}

// BranchEdit returns the RefEdit of a local branch.
func BranchEdit(branch string, from, to vcs.Revision) RefEdit {
	return RefEdit{Name: branchRefs + branch, From: from, To: to}
}

// TagEdit returns the RefEdit of a tag.
func TagEdit(tag string, from, to vcs.Revision) RefEdit {
	return RefEdit{Name: tagRefs + tag, From: from, To: to}
}

// Reversed returns the edit of the way back.
func (e RefEdit) Reversed() RefEdit { return RefEdit{Name: e.Name, From: e.To, To: e.From} }

// RefObstacles lists what keeps an edit from being made, unless it is made already.
func (r *Repository) RefObstacles(ctx context.Context, e RefEdit) ([]vcs.Obstacle, error) {
	now, err := r.ref(ctx, e.Name)
	if err := cmp.Or(err, r.checkKept(ctx, e.To)); err != nil || now == e.To {
		return nil, err
	}
	if tag, isTag := strings.CutPrefix(e.Name, tagRefs); isTag && now != e.From {
		return []vcs.Obstacle{{Problem: "there is another tag " + tag + " now", Remedy: vcs.Rerun}}, nil
	}
	branch, isBranch := strings.CutPrefix(e.Name, branchRefs)
	if !isBranch {
		return nil, nil
	}
	at, err := r.Position(ctx)
	if err != nil {
		return nil, err
	}
	if now != e.From {
		return []vcs.Obstacle{vcs.MovedBranch(branch, now, e.From, at.Branch)}, nil
	}
	taken, err := r.branchesElsewhere(ctx, "")
	if at.Branch == branch || slices.Contains(taken, branch) {
		return []vcs.Obstacle{{Problem: "the branch " + branch + " is now checked out"}}, err
	}
	return nil, err
}

// EditRef makes an edit, unless it is made already. It keeps both commits for undo and redo.
func (r *Repository) EditRef(ctx context.Context, e RefEdit) error {
	if now, err := r.ref(ctx, e.Name); err != nil || now == e.To {
		return err
	}
	if err := r.keep(ctx, e.From, e.To); err != nil {
		return err
	}
	return r.moveRef(ctx, e.Name, e.From, e.To, byUs)
}
