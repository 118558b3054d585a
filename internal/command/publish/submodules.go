package publish

import (
	"context"
	"fmt"
	"path"
	"slices"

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

// checkEarlierGitlinks refuses what is only worth a warning in a snapshot. git pull fetches the gitlinks of
// every new commit, and fails for each colleague if one is missing.
func (p *publisher) checkEarlierGitlinks(ctx context.Context, pin *AskedPin) error {
	if pin.component.Project.Kind != workspace.Submodules {
		return nil
	}
	missing := slices.DeleteFunc(p.missingEarlier(ctx, pin), func(earlier vcs.Revision) bool { return earlier == pin.basePin })
	if len(missing) == 0 {
		return nil
	}
	commit := pin.earlier[missing[0]]
	return refusal.New(fmt.Sprintf("the earlier commit %s %q has it at %s, which was never pushed, so git pull would fail for others",
		commit.Revision.Short(), commit.Subject, missing[0].Short()),
		"push that first: "+vcs.At(p.w.FromCwd(pin.Path), "git push "+refusal.Word(pin.component.Source.URL)+" "+missing[0].Short()+":refs/heads/BRANCH")+
			"\nor squash that commit into a later one, with git rebase --interactive")
}

// isInStore reports whether the pin is in the repository that git keeps for a submodule with no tree.
func (p *publisher) isInStore(ctx context.Context, pin *AskedPin) bool {
	project := pin.component.Project
	repo, isGit := git.From(project.Repo)
	return isGit && project.Kind == workspace.Submodules && repo.StoreHas(ctx, pin.Pin)
}
