package patch

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// endOn makes the move end on a local branch, without losing the commits that only that branch has. If an earlier
// move took them along and the user has reworked them since, the old tip is saved on a new branch. Else it refuses.
func (m *move) endOn(ctx context.Context, branch string) error {
	m.to.Branch = branch
	tip, err := m.repo.OwnBranch(ctx, branch)
	if m.branchWas = tip; err != nil || tip == "" || branch == m.from.Branch {
		return err
	}
	dropped, err := m.repo.Lineage(ctx, tip, append(m.lib.WithPatches(m.lib.Published()), m.from.Revision, m.to.Revision)...)
	if err != nil || len(dropped) == 0 {
		return err
	}
	wasLeft := m.ledger.Left[branch] == tip
	if dropped, err = m.withoutCarried(ctx, dropped); err == nil && len(dropped) > 0 && wasLeft {
		dropped, err = m.withoutCopies(ctx, dropped, tip)
	}
	if err != nil || len(dropped) == 0 {
		return err
	}
	if wasLeft && m.from.Branch != "" {
		m.savedOn, err = m.freeBranch(ctx, "scmproj/saved/"+tip.Short())
		return err
	}
	other, err := m.freeBranch(ctx, branch+"-old")
	if err != nil {
		return err
	}
	return refusal.New(
		fmt.Sprintf("your branch %s in %s has %s that would be dropped from it", branch, m.label(), refusal.Count(len(dropped), "unpublished commit")),
		"give that branch another name: "+m.git("branch -m", branch, other)+"\nthen run this command again")
}

// freeBranch returns name, with a number if the user has such a branch.
func (c *component) freeBranch(ctx context.Context, name string) (string, error) {
	free := name
	for n := 2; ; n++ {
		if tip, err := c.repo.OwnBranch(ctx, free); err != nil || tip == "" {
			return free, err
		}
		free = name + "-" + strconv.Itoa(n)
	}
}

// withoutCarried passes over the commits that were rebased into the move's end, with their author, message
// and change. The lines around that change may differ, as after a follow-up.
func (m *move) withoutCarried(ctx context.Context, originals []git.Node) ([]git.Node, error) {
	candidates, err := m.repo.Lineage(ctx, m.to.Revision, m.branchWas)
	if err != nil {
		return nil, err
	}
	var lost []git.Node
	for _, original := range originals {
		i, err := m.findCarried(ctx, original, candidates)
		switch {
		case err != nil:
			return nil, err
		case i < 0:
			lost = append(lost, original)
		default:
			candidates = slices.Delete(candidates, i, i+1)
		}
	}
	return m.withoutCleanMerges(ctx, lost)
}

// findCarried returns the index of the candidate that is a rebased original, or -1.
func (m *move) findCarried(ctx context.Context, original git.Node, candidates []git.Node) (int, error) {
	for i, candidate := range candidates {
		if len(original.Parents) != 1 || candidate.Author != original.Author || candidate.Subject != original.Subject {
			continue
		}
		was, wasErr := m.repo.Message(ctx, original.Revision)
		is, isErr := m.repo.Message(ctx, candidate.Revision)
		holds, err := m.repo.HoldsChange(ctx, candidate.Revision, original.Parents[0], original.Revision)
		if err := errors.Join(wasErr, isErr, err); err != nil || holds && was == is {
			return i, err
		}
	}
	return -1, nil
}

func (m *move) withoutCleanMerges(ctx context.Context, commits []git.Node) ([]git.Node, error) {
	var left []git.Node
	for _, commit := range commits {
		if len(commit.Parents) > 1 {
			if hasOwn, err := m.repo.RebaseLoses(ctx, commit.Revision); err != nil {
				return nil, err
			} else if !hasOwn {
				continue
			}
		}
		left = append(left, commit)
	}
	return left, nil
}

// withoutCopies passes over the commits, on a branch that we left at tip, whose exact changes live on in
// the move's end or in a patch.
func (m *move) withoutCopies(ctx context.Context, originals []git.Node, tip vcs.Revision) ([]git.Node, error) {
	for _, holder := range m.lib.WithPatches([]vcs.Revision{m.to.Revision}) {
		if _, err := m.repo.Resolve(ctx, string(holder)); errors.Is(err, vcs.ErrUnknownRevision) {
			continue
		}
		if landed, err := m.repo.Landed(ctx, tip, "", holder); landed || err != nil {
			return nil, err
		}
		unapplied, err := m.repo.Unapplied(ctx, tip, holder)
		if err != nil {
			return nil, err
		}
		originals = slices.DeleteFunc(originals, func(original git.Node) bool {
			return len(original.Parents) < 2 && !slices.Contains(unapplied, original.Revision)
		})
	}
	return originals, nil
}

// saving returns the steps that make the branch savedOn, so that undo takes it away again. The tree steps
// onto that branch, and steps back, leaving it at the old tip. No file changes.
func (m *move) saving() []journal.Stage {
	if m.savedOn == "" {
		return nil
	}
	place := m.session.Workspace.Place(m.Path)
	onto := vcs.Rebranch{From: m.from, To: m.savedOn}
	back := vcs.Rebranch{From: onto.Result(), To: m.from.Branch, ToWas: m.from.Revision, BackTo: m.branchWas}
	return []journal.Stage{{&journal.Rebranch{Path: place, Change: onto}}, {&journal.Rebranch{Path: place, Change: back}}}
}

// noteLeft remembers the branch that the move leaves, having taken its commits along.
func (m *move) noteLeft(l *ledger.Ledger) {
	if m.from.Branch != "" && m.from.Branch != m.to.Branch {
		l.Left[m.from.Branch] = m.from.Revision
	}
}
