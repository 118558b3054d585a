package install

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// repositories returns the git repositories of the project and its subprojects. Where the project is
// no repository's root, or there is none yet, the repository around it is the one that will merge.
func (i *Installer) repositories(ctx context.Context) (repos []vcs.Repository, err error) {
	w, err := i.Open(ctx)
	if err != nil && !errors.Is(err, workspace.ErrNoProject) {
		return nil, err
	}
	dir := i.Dir
	if w != nil {
		dir = relpath.OnDisk(w.Dir, w.RepoPath)
	}
	root, err := i.Git.Open(dir)
	for vcs.IsNoRepository(err) && dir != filepath.Dir(dir) && (w == nil || w.Repo == nil) {
		dir = filepath.Dir(dir)
		root, err = i.Git.Open(dir)
	}
	if err == nil {
		repos = append(repos, root)
	} else if !vcs.IsNoRepository(err) {
		return nil, err
	}
	if w != nil {
		for _, repo := range i.subprojects(ctx, w) {
			repos = append(repos, repo)
		}
	}
	if len(repos) == 0 && i.Hooks && w != nil && w.Repo != nil {
		return nil, refusal.New("git's hooks have no meaning for a Bazaar root", withoutHooks)
	}
	if len(repos) == 0 {
		command := "git scmproj install"
		if i.Remove {
			command = "git scmproj uninstall"
		}
		return nil, refusal.New("there is no git repository here", "for all your git repositories: "+command+" --global\nfor Bazaar trees: "+command+" --brz")
	}
	return repos, nil
}

func (i *Installer) subprojects(ctx context.Context, w *workspace.Workspace) (repos []*git.Repository) {
	survey, err := w.Load(ctx, workspace.Selection{IgnorePins: true})
	if err != nil {
		i.Warn("subprojects are passed over: " + err.Error())
		return nil
	}
	for _, project := range survey.Projects()[1:] {
		if repo, isGit := git.From(project.Repo); isGit {
			repos = append(repos, repo)
		}
	}
	return repos
}
