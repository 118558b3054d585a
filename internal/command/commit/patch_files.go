package commit

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
)

// findPatchFiles notes the changes in the directories of carried patches, for the components that take part.
func (c *committer) findPatchFiles(ctx context.Context, t *commitTree, project *workspace.Project) error {
	var dirs []string
	for _, component := range project.Components {
		if !component.Carries() || !t.inFull && c.trees[component.ID] == nil {
			continue
		}
		if dir, err := component.PatchDir(); err == nil {
			dirs = append(dirs, dir)
		}
	}
	if len(dirs) == 0 || t.repo == nil {
		return nil
	}
	changed, err := changedIn(ctx, t.repo, dirs)
	t.patchFiles = slices.DeleteFunc(changed, func(file string) bool {
		return !slices.Contains(dirs, path.Dir(file)) || !workspace.IsPatchFile(path.Base(file)) && path.Base(file) != ".gitattributes"
	})
	// They are not left out after all.
	c.report.Untracked = slices.DeleteFunc(c.report.Untracked, func(left string) bool {
		return slices.ContainsFunc(t.patchFiles, func(file string) bool { return relpath.Within(path.Join(t.path, file), path.Clean(left)) })
	})
	c.noteTakenUnstaged(t, t.patchFiles)
	return err
}

// changedIn lists at least the changed files in dirs. Ignored ones count, as a checkout applies those too, and many people ignore *.patch.
func changedIn(ctx context.Context, repo vcs.Repository, dirs []string) (changed []string, _ error) {
	changes, err := staging.Changes(ctx, repo, nil)
	if gitRepo, isGit := git.From(repo); isGit && err == nil {
		var pathspecs []string
		for _, dir := range dirs {
			pathspecs = append(pathspecs, ":(literal)"+dir)
		}
		changed, err = gitRepo.IgnoredAt(ctx, pathspecs)
	}
	for _, change := range changes {
		changed = append(changed, change.Path)
	}
	return changed, err
}
