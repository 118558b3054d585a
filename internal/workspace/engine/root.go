package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// planRoot plans the root's own move, if there is one, and reads its project as it will be.
func (p *planner) planRoot(ctx context.Context) (err error) {
	root := &node{place: p.RepoPlace(), revision: p.rootRevision, tree: &tree{repo: p.Repo, place: p.RepoPlace()}}
	p.root = root
	if p.Repo != nil {
		if root.tree.at, err = p.Repo.Position(ctx); err != nil {
			return err
		}
	}
	if err := p.prepareRoot(ctx); err != nil {
		p.noteOutdated(err)
		return p.cannotMove(refusal.NothingChanged, []refusal.Reason{refusal.Because(p.RepoPath, err)})
	}
	if err := p.rememberSelection(ctx); err != nil {
		return err
	}
	if err := p.readOriginals(ctx); err != nil {
		return err
	}
	root.project, err = p.reader.ReadProject(ctx, nil, p.rootView(), root.destination(), "")
	if root.project == nil && err == nil && p.request.Root == nil && !p.request.FilesOnly {
		return workspace.ErrNoProject
	}
	return err
}

func (p *planner) prepareRoot(ctx context.Context) error {
	root, goal := p.root, p.request.Root
	root.target.Basis = p.request.RootBasis
	if err := root.target.Basis.checkPosition(root.tree.at); err != nil {
		return err
	}
	if goal == nil || (vcs.Position{Revision: goal.Revision, Branch: goal.Branch}) == root.tree.at {
		return nil
	}
	root.target.Branch = goal.Branch
	move := *goal
	move.Source.Submodules = p.SubmodulesOnMove(ctx, goal.Revision)
	return p.prepare(ctx, root, move)
}

func (p *planner) rootView() *workspace.View {
	if p.Repo == nil {
		return p.RootView()
	}
	v := p.viewOf(p.root)
	v.Committed = p.rootRevision != ""
	return v
}
