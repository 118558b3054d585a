package publish

import (
	"context"
	"path"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// checkSubmodules refuses a revision that nobody else could check out, as it records a commit that was never pushed.
func (p *publisher) checkSubmodules(ctx context.Context, dir string, tree vcs.Repository, revision vcs.Revision) error {
	repo, isGit := git.From(tree)
	if !isGit {
		return nil
	}
	submodule, commit, err := repo.UnpublishedSubmodule(ctx, revision)
	if submodule == "" || err != nil {
		return err
	}
	return refusal.New("its submodule "+submodule+" is at "+commit.Short()+", which was never pushed",
		"push that first: "+vcs.At(p.w.FromCwd(path.Join(dir, submodule)), "git push "+repo.SubmoduleOriginWord(ctx, submodule)+" "+commit.Short()+":refs/heads/BRANCH")+
			"\nor, if its remote has it: git -c push.recurseSubmodules=no scmproj publish")
}

// checkRootSubmodules is checkSubmodules for a root that has something to push.
func (p *publisher) checkRootSubmodules(ctx context.Context, root *branchPush) error {
	if count, err := root.repo.Unpublished(ctx, root.to.Tip); count == 0 {
		return err
	}
	return p.checkSubmodules(ctx, root.path, root.repo, root.to.Tip)
}

// isInStore reports whether the pin is in the repository that git keeps for a submodule with no tree.
func (p *publisher) isInStore(ctx context.Context, pin *AskedPin) bool {
	project := pin.component.Project
	repo, isGit := git.From(project.Repo)
	return isGit && project.Kind == workspace.Submodules && repo.StoreHas(ctx, pin.Pin)
}
