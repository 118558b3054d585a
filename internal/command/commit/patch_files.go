package commit

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
)

// findPatchFiles notes the changes in the directories of carried patches, for the components that take part.
func (c *committer) findPatchFiles(ctx context.Context, t *commitTree, project *workspace.Project) error {
	var dirs []string
	for _, component := range project.Components {
		if dir, err := component.PatchDir(); component.Carries() && err == nil && (t.inFull || c.trees[component.ID] != nil) {
			dirs = append(dirs, dir)
		}
	}
	if len(dirs) == 0 || t.repo == nil {
		return nil
	}
	changes, err := staging.Changes(ctx, t.repo, nil)
	for _, change := range changes {
		if slices.Contains(dirs, path.Dir(change.Path)) && (workspace.IsPatchFile(path.Base(change.Path)) || path.Base(change.Path) == ".gitattributes") {
			t.patchFiles = append(t.patchFiles, change.Path)
		}
	}
	// They are not left out after all.
	c.report.Untracked = slices.DeleteFunc(c.report.Untracked, func(left string) bool {
		return slices.ContainsFunc(t.patchFiles, func(file string) bool { return relpath.Within(path.Join(t.path, file), path.Clean(left)) })
	})
	if !slices.ContainsFunc(t.changes, func(change vcs.Change) bool { return isLeftOut(change) && !slices.Contains(t.patchFiles, change.Path) }) {
		c.report.Unstaged = slices.DeleteFunc(c.report.Unstaged, func(dir string) bool { return dir == t.path })
	}
	return err
}
