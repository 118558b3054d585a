package publish

import (
	"context"
	"path"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// checkSubmodules refuses a pin that nobody else could check out, as it records a commit that was never pushed.
func (p *publisher) checkSubmodules(ctx context.Context, pin *AskedPin) error {
	repo, isGit := git.From(pin.repo)
	if !isGit {
		return nil
	}
	submodule, commit, err := repo.UnpublishedSubmodule(ctx, pin.Pin)
	if submodule == "" || err != nil {
		return err
	}
	return refusal.New("its submodule "+submodule+" is at "+commit.Short()+", which was never pushed",
		"push that first: "+vcs.At(p.w.FromCwd(path.Join(pin.Path, submodule)), "git push "+repo.SubmoduleOriginWord(ctx, submodule)+" "+commit.Short()+":refs/heads/BRANCH")+
			"\nor, if its remote has it: git -c push.recurseSubmodules=no scmproj publish")
}
