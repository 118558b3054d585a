package git

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Apply makes the move.
func (r *Repository) Apply(ctx context.Context, m vcs.Move) error {
	impact, err := r.checkStillPlanned(ctx, m)
	if err != nil {
		return err
	}
	if err := r.nameWhatIsLeft(ctx, m); err != nil {
		return err
	}
	return r.whileWriting(func() error {
		// git would refuse to overwrite these, and writes a missing file.
		if err := r.removeFiles(impact.SeemChanged); err != nil {
			return err
		}
		if err := r.discardSaved(ctx, m); err != nil {
			return err
		}
		if err := r.retireSubmodules(ctx, m); err != nil {
			return err
		}
		if err := r.markWriting(checkingOut); err != nil {
			return err
		}
		if err := r.switchTree(ctx, m, false); err != nil {
			// git may have written the index, and yet not every file.
			return cmp.Or(r.markWriting(writingAny), err)
		}
		if err := r.followURLsBetween(ctx, m.From.Revision, m.To.Revision); err != nil {
			return err
		}
		if err := r.updateSubmodules(ctx, m); err != nil {
			return err
		}
		return r.carryNotes(ctx, m)
	})
}

// nameWhatIsLeft gives a name to all that the move leaves behind, and to all that undo and redo need.
func (r *Repository) nameWhatIsLeft(ctx context.Context, m vcs.Move) error {
	if m.From.Revision != m.To.Revision || m.BranchWas != m.To.Revision {
		if err := r.keep(ctx, m.From.Revision, m.To.Revision, m.BranchWas); err != nil {
			return err
		}
	}
	for path, at := range m.Inner {
		if inner, err := r.system.At(r.file(path)); err == nil {
			if err := inner.keep(ctx, at.Revision); err != nil {
				return err
			}
		}
	}
	if err := r.nameSaved(ctx, m.Saved); err != nil || m.Rescue == "" {
		return err
	}
	if tip, err := r.ref(ctx, branchRefs+m.Rescue); err != nil {
		return err
	} else if tip != "" && tip != m.From.Revision {
		return fmt.Errorf("%w: the branch %s has moved since", vcs.ErrNewerWork, m.Rescue)
	}
	return r.SetRefs(ctx, map[string]vcs.Revision{branchRefs + m.Rescue: m.From.Revision})
}

// discardSaved makes the saved paths as the revision has them. Those that the move changes stay missing, as they
// may seem changed as soon as they are written.
func (r *Repository) discardSaved(ctx context.Context, m vcs.Move) error {
	saved, err := r.readSaved(ctx, m.Saved, m.From.Revision)
	if err != nil {
		return err
	}
	var diff map[string]difference
	if len(saved) > 0 && m.To.Revision != "" {
		if diff, err = r.treeDiff(ctx, m.From.Revision, m.To.Revision); err != nil {
			return err
		}
	}
	work := newRestoration()
	for path, file := range saved {
		work.remove, work.index[path] = append(work.remove, path), file.committed
		if _, isMoved := diff[path]; isBlob(file.committed) && !isMoved {
			work.checkOut = append(work.checkOut, path)
		}
	}
	return r.restore(ctx, work)
}

// switchTree moves HEAD, branch and files. A new clone has no files yet, and nothing to lose.
func (r *Repository) switchTree(ctx context.Context, m vcs.Move, isNew bool) error {
	checkOut := func() error { return r.checkOut(ctx, m, isNew) }
	var err error
	if changesSparse(m) {
		err = r.withSparse(ctx, m.SparseTo, checkOut)
	} else {
		err = checkOut()
	}
	if err != nil || m.Upstream == "" {
		return err
	}
	origin, err := r.origin(ctx)
	if err != nil {
		return err
	}
	for _, entry := range r.tracking(ctx, origin, m.Upstream) {
		if err := r.setConfig(ctx, "branch."+m.To.Branch+"."+entry.Key, entry.Value); err != nil {
			return err
		}
	}
	return nil
}

func (r *Repository) checkOut(ctx context.Context, m vcs.Move, isNew bool) error {
	target := []string{"--detach", string(m.To.Revision), "--"}
	if m.To.Branch != "" {
		target = []string{"--no-track", "-B", m.To.Branch, string(m.To.Revision), "--"}
	}
	// LFS and partial clones download during a checkout.
	t := transfer{MayBeSilent: true}
	if isNew {
		t.Args = slices.Concat([]string{"checkout", "-q", "--no-recurse-submodules", "--force"}, target)
		if err := r.spareHook(ctx, m, &t); err != nil {
			return err
		}
	} else {
		t.Args = slices.Concat([]string{"checkout", "-q", "--no-recurse-submodules", "--no-overwrite-ignore"}, target)
		t.Reset = func() error { return r.undoCheckOut(ctx, m) }
	}
	switch staysOn := m.To.Branch == m.From.Branch; {
	case m.Joined && (staysOn || m.To.Branch == ""):
		t.Env = []string{"GIT_REFLOG_ACTION=git-scmproj: joined your commits in " + m.To.Revision.Short()}
	case staysOn && m.To.Branch != "":
		// git switch - looks for git's own words in the reflog, and would come back to this branch.
		t.Env = []string{"GIT_REFLOG_ACTION=" + movingTo + m.To.Revision.Short()}
	}
	check, err := r.expectCheckOut(ctx, m, isNew)
	if err != nil {
		return err
	}
	out, err := r.transfer(ctx, t)
	if err != nil {
		return err
	}
	return check.verify(ctx, string(out.Stderr))
}

// spareHook makes the first checkout of a new clone one that calls no post-checkout: see Arrived. Hooks cannot be
// switched off for it, as git-lfs installs its own while it writes the files.
func (r *Repository) spareHook(ctx context.Context, m vcs.Move, t *transfer) error {
	config, err := r.config(ctx)
	// The hooks may be among the files.
	if err != nil || config.Get("core.hooksPath") == "" && !r.hasHook(config, postCheckout) {
		return err
	}
	const why = "clone: at the wanted revision"
	t.Args = []string{"read-tree", "--reset", "-u", "--no-recurse-submodules", "HEAD"}
	if m.To.Branch != "" {
		if err := r.moveBranch(ctx, m.To.Branch, m.BranchWas, m.To.Revision, why); err != nil {
			return err
		}
	}
	return r.pointHead(ctx, m.To, why)
}

// undoCheckOut clears away what a failed git checkout wrote, so that it can be run again.
func (r *Repository) undoCheckOut(ctx context.Context, m vcs.Move) error {
	m.Saved, m.Inner = nil, nil
	found, err := r.inspectFiles(ctx, m, writingAny)
	if err != nil {
		return err
	}
	if len(found.obstacles) > 0 {
		return newerWork(found.obstacles)
	}
	return r.restore(ctx, found.work)
}
