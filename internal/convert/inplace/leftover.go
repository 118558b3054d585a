package inplace

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Adopt converts a submodule that was left at a component's path when its owner pulled a conversion.
// It is the engine's hook of that name; found is nil for a component that is about to be cloned.
func Adopt(ctx context.Context, w *workspace.Workspace, c *workspace.Component, found vcs.Repository) ([]journal.Stage, error) {
	if found == nil && len(git.StrayLinks(c.Dir)) > 0 {
		return nil, refusal.New("its .git no longer leads to its history in .repo", "git scmproj doctor --fix")
	}
	root, isGit := git.From(c.Project.Repo)
	if !isGit || found == nil && !root.Stores(c.Name) {
		return nil, nil
	}
	path, place := c.Config.Path, w.Place(c.Project.Path)
	config, err := root.OwnSettings(ctx)
	stored := root.StoredAs(path)
	if err != nil || found != nil && stored == "" && config.Get(git.URLKey(c.Name)) == "" {
		return nil, err
	}
	name := cmp.Or(stored, c.Name)
	isThere, isElsewhere, err := findGitlink(ctx, root, path, name)
	// A root that is no project yet is on its way to the commit that removes the gitlink.
	if err != nil || isElsewhere || isThere && workspace.ConfigPathIn(root.Dir()) != "" {
		return nil, err
	}
	deactivate, err := newSettingsStep(ctx, root, place, map[string]string{git.ActiveKey(name): "false"})
	stage := journal.Stage{deactivate}
	if stored != "" {
		stage = append(stage, &gitDirStep{Project: place, Path: path, Name: stored})
	}
	if found == nil && w.Warn != nil {
		w.Warn(strandedWarning(w, c, root.StorePath(c.Name)))
	}
	return []journal.Stage{stage}, err
}

// findGitlink reports whether the index has a submodule at the path, and whether it has one of that name elsewhere.
func findGitlink(ctx context.Context, root *git.Repository, path, name string) (isThere, isElsewhere bool, err error) {
	staged, err := root.Staged(ctx)
	for other, entry := range staged {
		isElsewhere = isElsewhere || other != path && entry.IsGitlink() && root.StoredAs(other) == name
	}
	return staged[path].IsGitlink(), isElsewhere, err
}

// strandedWarning tells of the repository that git still keeps for a submodule whose tree it has removed.
func strandedWarning(w *workspace.Workspace, c *workspace.Component, store string) string {
	fromComponent := filepath.ToSlash(convert.Label(c.Dir, store))
	return c.Path + " is cloned anew; the branches and stashes that it had as a submodule are still in " + convert.Label(w.Cwd, store) +
		"\nto bring the branches in: git -C " + w.PathWord(c.Path) + " fetch " + refusal.Word(fromComponent) + " 'refs/heads/*:refs/heads/submodule/*'"
}
