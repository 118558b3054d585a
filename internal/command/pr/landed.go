package pr

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// findLanded sets landed if the member's branch holds its work. It has been called for those below.
func (s *set) findLanded(ctx context.Context, m *member) error {
	isMerged := m.pr != nil && m.pr.State == forge.Merged
	if !m.IsMerged && isMerged && !vcs.Reaches(ctx, m.Repo, m.BaseTip, m.pr.Landed) {
		if err := m.FetchBase(ctx); err != nil {
			return err
		}
	}
	if m.IsMerged || vcs.Reaches(ctx, m.Repo, m.BaseTip, m.Tip) {
		m.landed = m.Tip
		// Where the forge has put a later commit of the pull request on the branch, the pins are that one's.
		if isMerged && len(m.inner) > 0 && m.pr.Tip != m.Tip {
			if err := m.FetchBase(ctx); err != nil {
				return err
			}
			if vcs.Reaches(ctx, m.Repo, m.BaseTip, m.pr.Tip) && vcs.Reaches(ctx, m.Repo, m.pr.Tip, m.Tip) {
				m.landed = m.pr.Tip
			}
		}
		_, err := s.holdsPins(ctx, m, m.landed)
		return err
	}
	if m.repo == nil || m.BaseTip == "" {
		return nil
	}
	if isMerged && vcs.Reaches(ctx, m.Repo, m.BaseTip, m.pr.Landed) {
		if isIn, err := s.hasLandedIn(ctx, m, m.pr.Landed); isIn || err != nil {
			m.landed = m.pr.Landed
			return err
		}
	}
	return s.findCopy(ctx, m)
}

// findCopy is for work that reached the branch some other way: with another topic, or by a merge that the forge has
// not recorded.
func (s *set) findCopy(ctx context.Context, m *member) error {
	fork, err := m.repo.ForkPoint(ctx, m.Tip, m.BaseTip)
	if fork == "" || fork == m.BaseTip || err != nil {
		return err
	}
	// Commits that change nothing would be found in any branch.
	if changed, err := m.repo.ChangedPaths(ctx, fork, m.Tip); len(changed) == 0 {
		return err
	}
	if isIn, err := s.addsNothing(ctx, m, m.BaseTip); !isIn {
		return err
	}
	oldest, err := integrate.LandedAs(ctx, m.repo, m.Tip, m.BaseTip)
	m.landed = cmp.Or(oldest, m.BaseTip)
	return err
}

// hasLandedIn reports whether the commit that a merged pull request became holds all of the member's work.
func (s *set) hasLandedIn(ctx context.Context, m *member, commit vcs.Revision) (bool, error) {
	if m.pr.Tip == m.Tip || vcs.Reaches(ctx, m.Repo, m.pr.Tip, m.Tip) {
		_, err := s.holdsPins(ctx, m, commit)
		return err == nil, err
	}
	return s.addsNothing(ctx, m, commit)
}

// addsNothing reports whether a commit has the member's changes, with pins that hold the work below.
func (s *set) addsNothing(ctx context.Context, m *member, commit vcs.Revision) (bool, error) {
	theirs, err := s.pinsAt(ctx, m, commit)
	if err != nil {
		return false, err
	}
	joined, err := s.combine(ctx, m, m.Tip, commit, m.innerPins(theirs))
	if err != nil {
		return false, ignoreConflict(err)
	}
	if added, err := m.repo.ChangedPaths(ctx, commit, joined); len(added) > 0 || err != nil {
		return false, err
	}
	return s.holdsPins(ctx, m, commit)
}

// holdsPins reports whether the pins of a commit that is on the member's branch hold the work of the members below.
// If so, it marks those that are pinned there just as they were proposed.
func (s *set) holdsPins(ctx context.Context, m *member, commit vcs.Revision) (bool, error) {
	pins, err := s.pinsAt(ctx, m, commit)
	if err != nil {
		return false, err
	}
	for _, inner := range m.pinned() {
		if pin := pins[inner.name()]; pin != inner.Tip && !inner.isHeldBy(ctx, pin) {
			return false, nil
		}
	}
	for _, inner := range m.pinned() {
		inner.isPinnedForGood = pins[inner.name()] == inner.Tip
	}
	return true, nil
}

// isHeldBy reports whether a pin has what the member has landed, and none of the commits that it takes back.
func (m *member) isHeldBy(ctx context.Context, pin vcs.Revision) bool {
	if m.landed == "" || !m.obtain(ctx, pin) {
		return false
	}
	// IsBuiltOn needs the former pin, to see whether the member went back from that.
	m.obtain(ctx, m.Was)
	isBuiltOn, _ := workspace.IsBuiltOn(ctx, m.Repo, pin, m.landed, m.Was)
	return isBuiltOn
}

func ignoreConflict(err error) error {
	if integrate.AsConflict(err) != nil {
		return nil
	}
	return err
}
