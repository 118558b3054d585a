package patch

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// switchTo leaves behind the patch and what came from the library. It takes along the user's commits,
// and their other patches until the branch has those too.
func (m *move) switchTo(ctx context.Context, p *library.Patch, branch string) (*Switch, error) {
	pins, err := m.lib.PublishedPins(ctx)
	if err != nil {
		return nil, err
	}
	// given is what came from the library or the project, and so is not the user's to take along.
	given := append(m.lib.Released(), pins...)
	loose, err := m.lib.Split(ctx, m.from.Revision, m.lib.WithPatches(given))
	if err != nil {
		return nil, err
	}
	target := m.lib.Branches[branch]
	own, err := m.unreleased(ctx, loose, p, target)
	if err != nil {
		return nil, err
	}
	planned := &Switch{Subject: m.subject(), Patch: p.Label, Branch: branch, Carried: len(own), patch: p}
	// The merges that took patches in are flattened where that loses nothing, so that the patch is left behind.
	rebases, err := integrate.WouldRebase(ctx, m.repo, integrate.Request{
		Tip: m.from.Revision, Other: target, Shared: m.lib.WithPatches(given), Method: integrate.RebaseIfLossless,
	})
	if err != nil {
		return nil, err
	}
	planned.Merged = !rebases
	if planned.Merged {
		err = m.mergeRelease(ctx, p, branch, given)
	} else {
		err = m.replayOn(ctx, target, given, own)
	}
	if err != nil {
		byHand := m.git("merge", target.Short())
		if !planned.Merged && len(loose.Nearest) == 1 {
			byHand = m.git("rebase --onto", target.Short(), loose.Nearest[0].Short())
		}
		return nil, integrate.Advice{
			Clash:  m.label() + " is as it was: your other commits conflict with " + branch,
			ByHand: byHand, Then: "then: " + m.command("patch switch", p.Label, "--to", branch),
		}.Explain(err)
	}
	if err := m.endOn(ctx, branch); err != nil {
		return nil, err
	}
	planned.SavedOn = m.savedOn
	// This is true of the branch only while it stays at that tip, and so may come before the move.
	return planned, m.remember(m.noteLeft)
}

// mergeRelease merges a release branch. If that has the patch squashed or rebased, git would take the patch for a
// change of the user's, at odds with each follow-up. So the merge counts the patch as common to both sides.
func (m *move) mergeRelease(ctx context.Context, p *library.Patch, branch string, given []vcs.Revision) error {
	target := m.lib.Branches[branch]
	common, err := m.commonPart(ctx, p, target, given)
	if err != nil {
		return err
	}
	if common == "" {
		return m.merge(ctx, target, branch)
	}
	standIn, err := m.repo.Unsigned().CommitFiles(ctx, target, branch, target, common)
	if err != nil {
		return err
	}
	merged, err := m.join(ctx, m.joiner, mergeOf(m.from.Revision, standIn, branch))
	if integrate.AsConflict(err) != nil {
		return m.merge(ctx, target, branch)
	}
	if err == nil {
		m.to.Revision, err = m.committer().CommitFiles(ctx, merged, "Merge "+branch, m.from.Revision, target)
	}
	return err
}

// commonPart returns the newest commit of the patch that the user has, if target has just its changes. It
// returns "" if target lacks what the patch builds on, which the merge must not seem to take back.
func (m *move) commonPart(ctx context.Context, p *library.Patch, target vcs.Revision, given []vcs.Revision) (vcs.Revision, error) {
	if isMerged, err := m.repo.Contains(ctx, m.from.Revision, target); isMerged || err != nil {
		return "", err
	}
	contents, err := m.lib.Contents(ctx, p)
	if err != nil {
		return "", err
	}
	if hasBase, err := m.repo.Contains(ctx, target, contents.Base); !hasBase {
		return "", err
	}
	taken, err := m.repo.Lineage(ctx, m.from.Revision, given...)
	if err != nil {
		return "", err
	}
	common, err := m.takenOf(ctx, p, library.IDs(taken))
	if common == "" {
		return "", err
	}
	if isAncestor, err := m.repo.Contains(ctx, target, common); isAncestor || err != nil {
		return "", err
	}
	return common, nil
}

// unreleased lists the user's commits whose change is neither in target, nor one of the patch's own. A pull
// rebases a patch that went by file, and so leaves copies of its commits.
func (m *move) unreleased(ctx context.Context, loose library.Split, p *library.Patch, target vcs.Revision) ([]vcs.Revision, error) {
	contents, err := m.lib.Contents(ctx, p)
	if err != nil {
		return nil, err
	}
	lacks := map[vcs.Revision][]vcs.Revision{}
	for _, tip := range []vcs.Revision{target, p.Tip, contents.Base} {
		if lacks[tip], err = m.repo.Unapplied(ctx, m.from.Revision, tip); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(library.IDs(loose.Plain()), func(id vcs.Revision) bool {
		// The patch may build on another, which is not released with it.
		isOfPatch := !slices.Contains(lacks[p.Tip], id) && slices.Contains(lacks[contents.Base], id)
		return isOfPatch || !slices.Contains(lacks[target], id)
	}), nil
}

func (m *move) replayOn(ctx context.Context, target vcs.Revision, given, own []vcs.Revision) error {
	waiting, err := m.waitingPatches(ctx, target, given)
	if err != nil {
		return err
	}
	m.to.Revision = target
	if err := m.replay(ctx, waiting, nil); err != nil {
		return err
	}
	if err := m.keepPinnedPatches(ctx, own); err != nil {
		return err
	}
	return m.replay(ctx, nil, own)
}

// waitingPatches returns the tips of the patches that the user has taken in, and that target lacks.
func (m *move) waitingPatches(ctx context.Context, target vcs.Revision, given []vcs.Revision) ([]vcs.Revision, error) {
	taken, err := m.repo.Lineage(ctx, m.from.Revision, given...)
	if err != nil {
		return nil, err
	}
	var tips []vcs.Revision
	for _, p := range m.lib.Patches {
		tip, err := m.takenOf(ctx, p, library.IDs(taken))
		if err != nil {
			return nil, err
		}
		if tip == "" {
			continue
		}
		if isIn, err := m.lib.IsIn(ctx, p, target); err != nil {
			return nil, err
		} else if !isIn {
			tips = append(tips, tip)
		}
	}
	return tips, nil
}

// takenOf returns the newest of a patch's own commits that the user's state holds, or "".
func (m *move) takenOf(ctx context.Context, p *library.Patch, taken []vcs.Revision) (vcs.Revision, error) {
	contents, err := m.lib.Contents(ctx, p)
	if err != nil {
		return "", err
	}
	for _, commit := range slices.Backward(contents.Commits) {
		if slices.Contains(taken, commit.Revision) {
			return commit.Revision, nil
		}
	}
	if p.Held == nil {
		return "", nil
	}
	// It may have been rewritten since, or be in another release branch.
	if holds, err := m.repo.Contains(ctx, m.from.Revision, p.Held.Tip); !holds {
		return "", err
	}
	return p.Held.Tip, nil
}
