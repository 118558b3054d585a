package bzr

import (
	"cmp"
	"context"
	"errors"
	"os"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Lend implements vcs.Lender. Trees cannot share a branch, so the new one is a copy with the same origin.
func (r *Repository) Lend(ctx context.Context, dir, _ string, goal vcs.Goal) (vcs.Repository, error) {
	known, err := r.readNotes()
	if err != nil {
		return nil, err
	}
	origin, err := r.Origin(ctx)
	if err != nil {
		return nil, err
	}
	if _, err := r.system.Clone(ctx, dir, vcs.Source{URL: r.dir, Format: goal.Source.Format}, string(goal.Revision), ""); err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	lent := r.system.at(dir)
	known.Excluded, known.MergeDriver = nil, ""
	return lent, cmp.Or(lent.SetOrigin(ctx, origin), lent.editNotes(func(n *notes) { *n = known }))
}

// Borrow implements vcs.Lender.
func (r *Repository) Borrow(ctx context.Context, from vcs.Repository, id vcs.Revision) error {
	known, err := r.readNotes()
	if err != nil {
		return err
	}
	_, err = r.Fetch(ctx, vcs.Source{URL: from.Dir()}, string(id))
	return cmp.Or(err, r.editNotes(func(n *notes) { *n = known }))
}
