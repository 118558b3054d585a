package inplace

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// An adopter converts the submodules that were left at components' paths when their owner pulled a conversion.
type adopter struct {
	roots superprojects
}

// NewAdopter returns an adopter that serves a single plan.
func NewAdopter() engine.Adopter { return &adopter{} }

// Adopt implements engine.Adopter.
func (a *adopter) Adopt(ctx context.Context, w *workspace.Workspace, c *workspace.Component, found vcs.Repository) (journal.Stage, error) {
	if found == nil && len(git.StrayLinks(c.Dir)) > 0 {
		return nil, refusal.New("its .git no longer leads to its history in .repo", "git scmproj doctor --fix")
	}
	root, isGit := git.From(c.Project.Repo)
	if !isGit || found == nil && !root.Stores(c.Name) {
		return nil, nil
	}
	path, place := c.Config.Path, w.Place(c.Project.Path)
	super := a.roots.of(ctx, root)
	setting, err := super.settings()
	stored := root.StoredAs(path)
	if err != nil || found != nil && stored == "" && setting(git.URLKey(c.Name)) == "" {
		return nil, err
	}
	name := cmp.Or(stored, c.Name)
	isThere, isElsewhere, err := super.findGitlink(path, name)
	// A root that is no project yet is on its way to the commit that removes the gitlink.
	if err != nil || isElsewhere || isThere && workspace.ConfigPathIn(root.Dir()) != "" {
		return nil, err
	}
	key := git.ActiveKey(name)
	stage := journal.Stage{&settingsStep{Project: place, Old: map[string]string{key: setting(key)}, New: map[string]string{key: "false"}}}
	if stored != "" {
		stage = append(stage, &gitDirStep{Project: place, Path: path, Name: stored})
	}
	if found == nil && w.Warn != nil {
		w.Warn(strandedWarning(w, c, root.StorePath(c.Name)))
	}
	return stage, root.CheckUnlocked("config")
}

// Stages implements engine.Adopter. Each project has its settings written once, and those of an outer one come first.
func (*adopter) Stages(steps journal.Stage) (stages []journal.Stage) {
	settings, stageOf := map[string]*settingsStep{}, map[string]int{}
	for _, step := range steps {
		switch step := step.(type) {
		case *settingsStep:
			if settings[step.Project] == nil {
				settings[step.Project] = &settingsStep{Project: step.Project, Old: map[string]string{}, New: map[string]string{}}
				stageOf[step.Project], stages = len(stages), append(stages, journal.Stage{settings[step.Project]})
			}
			maps.Copy(settings[step.Project].Old, step.Old)
			maps.Copy(settings[step.Project].New, step.New)
		case *gitDirStep:
			stages[stageOf[step.Project]] = append(stages[stageOf[step.Project]], step)
		}
	}
	return stages
}

// strandedWarning tells of the repository that git still keeps for a submodule whose tree it has removed.
func strandedWarning(w *workspace.Workspace, c *workspace.Component, store string) string {
	fromComponent := filepath.ToSlash(convert.Label(c.Dir, store))
	return c.Path + " is cloned anew; the branches and stashes that it had as a submodule are still in " + convert.Label(w.Cwd, store) +
		"\nto bring the branches in: git -C " + w.PathWord(c.Path) + " fetch " + refusal.Word(fromComponent) + " 'refs/heads/*:refs/heads/submodule/*'"
}
