package tag

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/patchfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/tagging"
)

// A Difference is a repository that is not as the root's HEAD has it.
type Difference struct {
	Path string `json:"path"`
	Why  string `json:"why"`
}

// differences compares the workspace with the targets of the root's HEAD. As in git, untracked files do not count.
func differences(ctx context.Context, w *workspace.Workspace, targets []*tagging.Target) ([]Difference, error) {
	found := make([]Difference, len(targets)+1)
	indexes := make([]int, len(found))
	for i := range indexes {
		indexes[i] = i
	}
	err := parallel.Each(w.DiskJobs(), indexes, func(i int) (err error) {
		d := &found[i]
		if i == 0 {
			d.Path = w.RepoPath
			d.Why, err = changedFiles(ctx, w.Repo)
		} else {
			d.Path = targets[i-1].Path
			d.Why, err = difference(ctx, targets[i-1])
		}
		if err != nil {
			return fmt.Errorf("%s: %w", d.Path, err)
		}
		return nil
	})
	return slices.DeleteFunc(found, func(d Difference) bool { return d.Why == "" }), err
}

// difference returns "" for a component that is as its project's commit has it, or that the user has left out.
func difference(ctx context.Context, t *tagging.Target) (string, error) {
	switch {
	case t.Skipped:
		return "", nil
	case t.Today == nil:
		return "it is missing", nil
	case t.Wanted != "" && t.Commit == "":
		return "it is not at its pin", nil
	}
	files, err := t.PatchFiles(ctx)
	onDisk, diskErr := t.Today.PatchFiles(ctx)
	patches := workspace.PatchesIn(files)
	if err != nil || diskErr != nil {
		return "its patch files cannot be read", context.Cause(ctx)
	}
	if patchfile.Digest(patches) != patchfile.Digest(workspace.PatchesIn(onDisk)) {
		return "its patch files are changed", nil
	}
	repo := t.Today.Repo
	if t.Commit != "" {
		at, err := repo.Position(ctx)
		if err != nil {
			return "", err
		}
		if wanted, err := workspace.Carried(ctx, repo, t.Commit, patches); err != nil {
			return "its patches do not apply", context.Cause(ctx)
		} else if at.Revision != wanted {
			return "it is not at its pin", nil
		}
	}
	return changedFiles(ctx, repo)
}

func changedFiles(ctx context.Context, repo vcs.Repository) (string, error) {
	changes, err := repo.Changes(ctx)
	var paths []string
	for _, change := range changes {
		if change.Staged || change.Unstaged || change.Conflicted {
			paths = append(paths, change.Path)
		}
	}
	if len(paths) == 0 {
		return "", err
	}
	return "it has changes to " + refusal.List(paths), err
}

func warnOfDifferences(ctx context.Context, w *workspace.Workspace, targets []*tagging.Target) error {
	found, err := differences(ctx, w, targets)
	if len(found) == 0 || err != nil {
		return err
	}
	lines := []string{"the tag holds what the root has committed, and the workspace differs from that"}
	for _, d := range found {
		lines = append(lines, d.Path+": "+d.Why)
	}
	w.Warn(strings.Join(lines, "\n"))
	return nil
}
