package commit

import (
	"bytes"
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
	"github.com/scmproj/git-scmproj/meta"
)

// findChanges lists the files that the tree's commit will hold, and refuses those that it must not.
func (c *committer) findChanges(ctx context.Context, t *commitTree) (err error) {
	if t.repo == nil {
		return nil
	}
	if t.changes, err = t.repo.Changes(ctx); err != nil {
		return err
	}
	t.merging = t.repo.Underway(ctx) == "merge"
	var conflicts []string
	for _, change := range t.changes {
		if change.Conflicted {
			conflicts = append(conflicts, change.Path)
		} else if change.Staged && (t.inFull || t.merging) || change.Unstaged && c.All && t.inFull {
			t.files = append(t.files, change.Path)
		}
	}
	if len(conflicts) > 0 {
		return refusal.New("it has conflicts in "+refusal.List(conflicts), vcs.FinishOrGiveUp(t.repo.Kind(), c.w.FromCwd(t.path)))
	}
	if c.All && t.inFull {
		if err := c.forgetUncommittable(ctx, t); err != nil {
			return err
		}
	}
	if c.Untracked && t.inFull {
		if err := t.addNewFiles(ctx); err != nil {
			return err
		}
	}
	return c.checkFiles(ctx, t)
}

// holdsNewFiles is true of what is untracked, and of a tracked file that has become a directory: git status only calls
// that deleted.
func (t *commitTree) holdsNewFiles(change vcs.Change) bool {
	name := relpath.OnDisk(t.repo.Dir(), change.Path)
	if change.Untracked || !files.IsUnlinkedDir(name) || t.repo.Kind() != meta.Git {
		return change.Untracked
	}
	entries, _ := os.ReadDir(name)
	return len(entries) > 0 && !files.Exists(filepath.Join(name, ".git"))
}

func (t *commitTree) addNewFiles(ctx context.Context) error {
	if !slices.ContainsFunc(t.changes, t.holdsNewFiles) {
		return nil
	}
	changes, err := staging.Changes(ctx, t.repo, nil)
	t.newFiles, _ = staging.Unstaged(slices.DeleteFunc(changes, func(change vcs.Change) bool { return !change.Untracked }))
	t.files = slices.Compact(slices.Sorted(slices.Values(append(t.files, t.newFiles...))))
	return err
}

// forgetUncommittable empties t.files if git commit --all would find nothing to commit: when each change is a staged
// file that was then put back as HEAD has it, or an edit inside a submodule.
func (c *committer) forgetUncommittable(ctx context.Context, t *commitTree) error {
	var submodules []string
	for _, change := range t.changes {
		if change.Staged == change.Unstaged {
			continue
		}
		if !files.Exists(filepath.Join(t.repo.Dir(), change.Path, ".git")) {
			return nil
		}
		submodules = append(submodules, c.w.FromCwd(path.Join(t.path, change.Path)))
	}
	if len(t.files) == 0 {
		return nil
	}
	if patch, err := diffFromHead(ctx, t.repo); len(patch) > 0 || err != nil {
		return err
	}
	t.files = nil
	for _, dir := range submodules {
		c.w.Warn("the changes inside the submodule " + dir + " are left out\ncommit them there first: git -C " + refusal.Word(dir) + " commit -a")
	}
	return nil
}

// checkFiles refuses to add the personal file, or a component as if it were a submodule.
func (c *committer) checkFiles(ctx context.Context, t *commitTree) error {
	goesIn := lookup.Set(t.files)
	for _, change := range t.changes {
		if !goesIn[change.Path] || change.Untracked {
			continue
		}
		unstage := "take it out again: " + vcs.UntrackCommand(t.repo.Kind(), c.w.FromCwd(t.path), change.Path)
		if change.Path == meta.LocalPath {
			if tracked, err := t.repo.Tracks(ctx, change.Path); err != nil {
				return err
			} else if tracked {
				return refusal.New(meta.LocalPath+" is staged, but it is personal", unstage)
			}
		}
		dir := filepath.Join(t.repo.Dir(), change.Path)
		if !slices.ContainsFunc(c.survey.At(relpath.Between(c.w.Dir, dir)), func(inner *workspace.Component) bool {
			return inner.Dir == dir && inner.Repo != nil && inner.Project.Kind != workspace.Submodules
		}) {
			continue
		}
		// A submodule that became a component is staged too, as deleted, and that should be committed.
		if removed, err := isRemoved(ctx, t.repo, change.Path); err != nil {
			return err
		} else if !removed {
			return refusal.New("the component "+change.Path+" is staged as a submodule, but its pin belongs in the snapshot", unstage)
		}
	}
	return nil
}

func isRemoved(ctx context.Context, repo vcs.Repository, path string) (bool, error) {
	patch, err := diffFromHead(ctx, repo)
	return bytes.Contains(patch, []byte(" b/"+path+"\ndeleted file")), err
}

func diffFromHead(ctx context.Context, repo vcs.Repository) ([]byte, error) {
	at, err := repo.Position(ctx)
	if err != nil {
		return nil, err
	}
	return vcs.ReviewerOf(repo).Diff(ctx, vcs.Difference{From: at.Revision, ToDisk: true})
}
