package commit

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/meta"
)

// metaFiles lists those that the project has, and those that it has had until now.
func (t *commitTree) metaFiles(project *workspace.Project) []string {
	files := []string{project.ConfigPath, meta.SnapshotPath}
	for _, c := range project.Components {
		if c.NewtIndex != nil {
			files = append(files, newtindex.Kept(c.Name))
		}
	}
	files = append(files, t.patchFiles...)
	for _, change := range t.changes {
		if newtindex.IsKept(change.Path) && !slices.Contains(files, change.Path) {
			files = append(files, change.Path)
		}
	}
	return files
}

func (t *commitTree) hasChangedMetaFile(project *workspace.Project) bool {
	isMeta := lookup.Set(t.metaFiles(project))
	return len(t.patchFiles) > 0 || slices.ContainsFunc(t.changes, func(change vcs.Change) bool { return isMeta[change.Path] })
}

// changedMetaFiles lists the meta files that differ from what is committed. They always go in together, as a
// pin means nothing without its component.
func (t *commitTree) changedMetaFiles(ctx context.Context, plan *engine.SnapshotPlan) ([]string, error) {
	var files []string
	for _, file := range t.metaFiles(plan.Project) {
		changed := file == meta.SnapshotPath && len(plan.Files) > 0 || slices.Contains(t.patchFiles, file) || slices.ContainsFunc(t.changes, func(change vcs.Change) bool {
			return change.Path == file
		})
		if !changed && (file != meta.SnapshotPath || len(plan.Pins) > 0) {
			// The changes do not name a file inside an untracked or ignored directory.
			tracked, err := t.repo.Tracks(ctx, file)
			if err != nil {
				return nil, err
			}
			changed = !tracked
		}
		if changed {
			files = append(files, file)
		}
	}
	if slices.Contains(files, plan.Project.ConfigPath) && t.hasNewIgnoreFile() {
		files = append(files, bzr.IgnoreFile)
	}
	return files, nil
}

// differsOnlyInIndex reports whether a file has a staged change, and on disk is as it is committed.
func (t *commitTree) differsOnlyInIndex(ctx context.Context, file string) bool {
	if !slices.Contains(t.changes, vcs.Change{Path: file, Staged: true, Unstaged: true}) {
		return false
	}
	at, err := t.repo.Position(ctx)
	if err != nil {
		return false
	}
	committed, err := t.repo.ReadFile(ctx, at.Revision, file)
	onDisk, _ := os.ReadFile(filepath.Join(t.repo.Dir(), file))
	return err == nil && bytes.Equal(committed, onDisk)
}

// hasNewIgnoreFile reports whether a Bazaar root has the ignore file that init wrote, and it is not versioned
// yet. Without that file, "brz add" in a clone would version the local file.
func (t *commitTree) hasNewIgnoreFile() bool {
	return t.repo.Kind() != meta.Git && slices.Contains(t.changes, vcs.Change{Path: bzr.IgnoreFile, Untracked: true})
}
