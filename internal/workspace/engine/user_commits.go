package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// userCommits are the commits of the user's in a tree that has to move, and where they belong.
type userCommits struct {
	list []vcs.Commit
	// They come after base, which may be empty, and go on top of onto.
	base, onto vcs.Revision
	// replacePin is set if they stand in place of the pin, as after an amend, and not on top of it.
	replacePin bool
	// stillPinned is set if some of them are pinned by the project's last commit, which a rebase here does not change.
	stillPinned bool
}

func (p *planner) findUserCommits(ctx context.Context, n *node) (own userCommits, err error) {
	repo, head, baseline := n.tree.repo, n.tree.at.Revision, n.tree.baseline.Revision
	own = userCommits{base: baseline, onto: n.revision}
	joins := p.request.Commits == Rebase || p.request.Commits == Integrate
	if head == baseline && !joins {
		return own, nil
	}
	switch {
	case n.revision == baseline:
		own.replacePin, err = p.standsForPin(ctx, n.tree)
	case n.madePin != nil && n.madePin.Replaces == baseline:
		if own.replacePin, err = integrate.ReplacesOwnPin(ctx, repo, head, baseline); own.replacePin {
			own.onto = n.madePin.Theirs
			own.base, err = integrate.OwnBase(ctx, repo, baseline, own.onto)
		}
	default:
		err = n.addOncePinned(ctx, &own)
	}
	if err == nil {
		own.list, err = integrate.UserCommits(ctx, repo, head, own.base, own.onto)
	}
	return own, err
}

// standsForPin reports whether the tree is at the user's new version of a pin that has not moved. For a pin that
// is published, the signs are that the branch once had it, or that a rebase on it would leave nothing of theirs.
func (p *planner) standsForPin(ctx context.Context, t *tree) (bool, error) {
	repo, head, pin := t.repo, t.at.Revision, t.baseline.Revision
	if contains, err := repo.Contains(ctx, head, pin); contains || err != nil {
		return false, err
	}
	if replaces, err := integrate.ReplacesOwnPin(ctx, repo, head, pin); replaces || err != nil {
		return replaces, err
	}
	if t.at.Branch != "" && p.request.Commits != Rebase {
		if hasHad, err := vcs.NamesOf(repo).BranchHasHad(ctx, pin); hasHad || err != nil {
			return hasHad, err
		}
	}
	return repo.Landed(ctx, head, "", pin)
}

// addOncePinned counts the unpublished commits of the baseline as the user's too.
func (n *node) addOncePinned(ctx context.Context, own *userCommits) error {
	t := n.tree
	base, err := integrate.OwnBase(ctx, t.repo, own.base, own.onto)
	if base == own.base || err != nil {
		return err
	}
	var isMeantToGo bool
	if isMeantToGo, own.stillPinned, err = n.baselineIsMeantToGo(ctx); isMeantToGo || err != nil {
		return err
	}
	// With nothing on top of the project's pin, the tree just follows it.
	if !own.stillPinned || t.at.Revision != own.base {
		own.base = base
	}
	return nil
}

// baselineIsMeantToGo reports whether the user means the tree to leave its baseline. They do if another branch of the
// project pins it, as after a switch or in a bisect, or if a commit of theirs took the pin off it, as a revert does.
func (n *node) baselineIsMeantToGo(ctx context.Context) (isMeantToGo, stillPinned bool, err error) {
	project := n.Project.Repo
	if project == nil {
		return false, false, nil
	}
	others, err := vcs.NamesOf(project).OtherBranches(ctx)
	if err != nil || n.baselineIsPinnedAt(ctx, others...) {
		return true, false, err
	}
	at, err := project.Position(ctx)
	if err != nil || n.baselineIsPinnedAt(ctx, at.Revision) {
		return false, true, err
	}
	isMeantToGo, err = n.baselineWasPinnedBefore(ctx, at.Revision)
	return isMeantToGo, false, err
}

// baselineWasPinnedBefore looks through the project's newest unpublished commits, from head down.
func (n *node) baselineWasPinnedBefore(ctx context.Context, head vcs.Revision) (bool, error) {
	const maxSearched = 200
	commits, err := n.Project.Repo.Outgoing(ctx, head)
	return slices.ContainsFunc(commits[:min(len(commits), maxSearched)], func(commit vcs.Commit) bool {
		return n.baselineIsPinnedAt(ctx, commit.Revision)
	}), err
}

// baselineIsPinnedAt reports whether one of these revisions of the project has a pin that contains the baseline.
func (n *node) baselineIsPinnedAt(ctx context.Context, revisions ...vcs.Revision) bool {
	for _, revision := range revisions {
		// A revision that cannot be read pins nothing.
		pins, _ := workspace.PinsAt(ctx, n.Project.Repo, revision)
		if vcs.Reaches(ctx, n.tree.repo, pins[n.Name], n.tree.baseline.Revision) {
			return true
		}
	}
	return false
}
