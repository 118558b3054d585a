package inplace

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/journal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// Adopt converts a submodule that was left at a component's path when its owner pulled a conversion.
// It is the engine's hook of that name.
func Adopt(ctx context.Context, w *engine.Workspace, c *engine.Component, _ vcs.Repository) ([]journal.Stage, error) {
	root, isGit := c.Project.Repo.(*git.Repository)
	if !isGit {
		return nil, nil
	}
	path, place := c.Config.Path, w.Place(c.Project.Path)
	config, err := root.OwnSettings(ctx)
	stored := root.StoredAs(path)
	if err != nil || stored == "" && config.Get(urlKey(c.Name)) == "" {
		return nil, err
	}
	// While the gitlink is there, and no move of the root is about to remove it, it is still a submodule.
	if staged, err := root.Staged(ctx); err != nil || staged[path].IsGitlink() && engine.ConfigPathIn(root.Dir()) != "" {
		return nil, err
	}
	deactivate, err := newSettingsStep(ctx, root, place, map[string]string{activeKey(cmp.Or(stored, c.Name)): "false"})
	stage := journal.Stage{deactivate}
	if stored != "" {
		stage = append(stage, &gitDirStep{Project: place, Path: path, Name: stored})
	}
	return []journal.Stage{stage}, err
}
