package git

import (
	"context"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An inspection is what stands between a tree and its state before a move.
type inspection struct {
	work      restoration
	obstacles []vcs.Obstacle
	// hasMoved is set when HEAD, a branch or a submodule is not where it was.
	hasMoved bool
}

func (i inspection) foundTrace() bool { return i.hasMoved || !i.work.isEmpty() }

// Obstacles lists the newer work that keeps Revert from taking back a finished move.
func (r *Repository) Obstacles(ctx context.Context, m vcs.Move) ([]vcs.Obstacle, error) {
	if err := r.checkKept(ctx, m.From.Revision, m.To.Revision, m.BranchWas); err != nil {
		return nil, err
	}
	found, err := r.inspect(ctx, m)
	return found.obstacles, err
}

// Revert takes back a move that was finished, cut short at any point, or never begun.
func (r *Repository) Revert(ctx context.Context, m vcs.Move) error {
	if err := r.mendIndex(ctx, m.From.Revision); err != nil {
		return err
	}
	found, err := r.inspect(ctx, m)
	if err != nil {
		return err
	}
	if len(found.obstacles) > 0 {
		if err := r.clearHalfWritten(ctx, m); err != nil {
			return err
		}
		// The tree is the user's from here on. Of a move that left no trace there is nothing to take back.
		if err := r.markWriting(notWriting); err != nil || !found.foundTrace() {
			return err
		}
		return newerWork(found.obstacles)
	}
	return r.whileWriting(func() error {
		if err := r.revertSubmodules(ctx, m); err != nil {
			return err
		}
		if err := r.revertFiles(ctx, m, found.work); err != nil {
			return err
		}
		if err := r.revertRefs(ctx, m); err != nil {
			return err
		}
		if err := r.followURLsBetween(ctx, m.To.Revision, m.From.Revision); err != nil {
			return err
		}
		if err := r.reviveSubmodules(ctx, m); err != nil {
			return err
		}
		if m.Saved == nil {
			return nil
		}
		return r.Unsave(ctx, *m.Saved)
	})
}

// clearHalfWritten is for a tree that stays where it is. It brings the files that we were writing, and the
// user has not edited, into line with HEAD, or they would pass for the user's changes.
func (r *Repository) clearHalfWritten(ctx context.Context, m vcs.Move) error {
	cutShort := r.writing()
	if cutShort == notWriting || changesSparse(m) || r.Underway(ctx) != "" {
		return nil
	}
	switch at, err := r.Position(ctx); {
	case err != nil:
		return err
	case at == m.From:
	case at == m.To && cutShort == writingAny:
		m.From, m.To, m.Saved = m.To, m.From, nil
	default:
		return nil
	}
	found, err := r.inspectFiles(ctx, m, cutShort)
	if err != nil || slices.ContainsFunc(found.obstacles, found.work.isHinderedBy) {
		return err
	}
	return r.restore(ctx, found.work)
}

// mendIndex makes the index anew if a power cut, while we were writing, left it empty.
func (r *Repository) mendIndex(ctx context.Context, rev vcs.Revision) error {
	if info, err := os.Stat(r.own("index")); err != nil || info.Size() > 0 || r.writing() == notWriting {
		return nil
	}
	if err := os.Remove(r.own("index")); err != nil || rev == "" {
		return err
	}
	_, err := r.unhooked().run(ctx, "read-tree", string(rev))
	return err
}

func (r *Repository) inspect(ctx context.Context, m vcs.Move) (inspection, error) {
	obstacles, hasMoved, err := r.inspectRefs(ctx, m)
	if err != nil || len(obstacles) > 0 {
		return inspection{obstacles: obstacles, hasMoved: true}, err
	}
	found, err := r.inspectFiles(ctx, m, r.writing())
	if err != nil {
		return found, err
	}
	inner, err := r.inspectSubmodules(ctx, m)
	found.obstacles = slices.Concat(found.obstacles, inner.obstacles)
	found.hasMoved = hasMoved || inner.hasMoved
	return found, err
}

// inspectRefs checks that HEAD and the branches are each where the move found or left them.
func (r *Repository) inspectRefs(ctx context.Context, m vcs.Move) (obstacles []vcs.Obstacle, hasMoved bool, err error) {
	if operation := r.Underway(ctx); operation != "" {
		return []vcs.Obstacle{vcs.Unfinished(operation)}, true, nil
	}
	at, err := r.Position(ctx)
	if err != nil {
		return nil, false, err
	}
	local, err := r.ListRefs(ctx, branchRefs)
	if err != nil {
		return nil, false, err
	}
	if at.Branch == "" && at != m.From && at != m.To || at.Branch != m.From.Branch && at.Branch != m.To.Branch {
		obstacles = append(obstacles, vcs.OtherHead(at, m.To))
	}
	if tip := local[m.To.Branch]; m.To.Branch != "" && tip != m.BranchWas && tip != m.To.Revision {
		obstacles = append(obstacles, vcs.MovedBranch(m.To.Branch, tip, m.To.Revision, at.Branch))
	}
	if tip := local[m.From.Branch]; m.From.Branch != "" && m.From.Branch != m.To.Branch && tip != m.From.Revision {
		obstacles = append(obstacles, vcs.MovedBranch(m.From.Branch, tip, m.From.Revision, at.Branch))
	}
	taken, err := r.branchesElsewhere(ctx, at.Branch)
	for _, branch := range taken {
		if branch == m.From.Branch || branch == m.To.Branch && local[branch] != m.BranchWas {
			obstacles = append(obstacles, takenByWorktree(branch))
		}
	}
	return obstacles, at != m.From || local[m.To.Branch] != m.BranchWas, err
}

func (r *Repository) revertFiles(ctx context.Context, m vcs.Move, work restoration) error {
	if !changesSparse(m) {
		return r.restore(ctx, work)
	}
	return r.withSparse(ctx, m.SparseFrom, func() error {
		if err := r.restore(ctx, work); err != nil {
			return err
		}
		return r.reapplySparse(ctx)
	})
}

// revertRefs moves HEAD first, so that no commit is ever without a name.
func (r *Repository) revertRefs(ctx context.Context, m vcs.Move) error {
	const why = "git-scmproj: taking back a move"
	at, err := r.Position(ctx)
	if err != nil {
		return err
	}
	local, err := r.ListRefs(ctx, branchRefs)
	if err != nil {
		return err
	}
	taken, _ := r.branchesElsewhere(ctx, "")
	if at.Branch != m.From.Branch || m.From.Branch == "" && at != m.From {
		if err := r.pointHead(ctx, m.From, why); err != nil {
			return err
		}
	}
	if err := r.moveBranch(ctx, m.To.Branch, local[m.To.Branch], m.BranchWas, why); err != nil {
		return err
	}
	if m.Rescue != "" && local[m.Rescue] == m.From.Revision && !slices.Contains(taken, m.Rescue) {
		if err := r.moveBranch(ctx, m.Rescue, m.From.Revision, "", why); err != nil {
			return err
		}
	}
	return r.forgetUpstream(ctx, m)
}

func (r *Repository) forgetUpstream(ctx context.Context, m vcs.Move) error {
	if m.Upstream == "" {
		return nil
	}
	config, err := r.OwnSettings(ctx)
	section := "branch." + m.To.Branch
	if merge := config.Get(section + ".merge"); err != nil || merge != "" && merge != branchRefs+m.Upstream {
		return err
	}
	for _, key := range []string{section + ".merge", section + ".remote"} {
		if config.Get(key) == "" {
			continue
		}
		if err := r.editConfig(ctx, "--unset-all", "--", key); err != nil {
			return err
		}
	}
	return nil
}
