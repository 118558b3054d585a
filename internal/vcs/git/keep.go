package git

import (
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// keptPrefix returns where this tree keeps objects for undo and redo, each under its own id. A linked
// worktree has a history of its own, and so a place of its own among the shared refs.
func (r *Repository) keptPrefix() string {
	if r.isLinkedWorktree() {
		return keptForWorktree(filepath.Base(r.gitDir))
	}
	return gitdir.KeptRefs + "main/"
}

func keptForWorktree(name string) string { return gitdir.KeptRefs + worktreesDir + "/" + name + "/" }

// keep puts objects that are here out of git gc's reach.
func (r *Repository) keep(ctx context.Context, ids ...vcs.Revision) error {
	for _, id := range ids {
		if id == "" {
			continue
		}
		// What we fetched by its id has a lasting ref already.
		fetched, err := r.ref(ctx, fetchedRefs+string(id))
		if err == nil && fetched != id {
			err = r.nameByID(ctx, r.keptPrefix(), id)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// commitBlobs makes a commit that reaches the files among the versions.
func (r *Repository) commitBlobs(ctx context.Context, versions []version) (vcs.Revision, error) {
	var entries []string
	for _, v := range versions {
		if isBlob(v) {
			entries = append(entries, "100644 blob "+string(v.ID)+"\t"+string(v.ID))
		}
	}
	tree, err := r.text(ctx, call{Args: []string{"mktree", "--missing"}, Stdin: joinLines(sortedSet(entries))})
	if err != nil {
		return "", err
	}
	return r.commitForUs(ctx, vcs.Revision(tree), "Contents of uncommitted files")
}

// keptForRemoved is not named after the worktree, since a new one may take that name.
func keptForRemoved(key string) string { return gitdir.KeptRefs + "removed/" + key + "/" }

// KeepStaged is for a linked worktree that is about to leave its repository, whose git gc then no longer sees its index.
// What only that index has is kept under key, until ReleaseStaged.
func (r *Repository) KeepStaged(ctx context.Context, key string) error {
	entries, err := r.uncommittedEntries(ctx)
	if len(entries) == 0 {
		return err
	}
	versions := make([]version, len(entries))
	for i, entry := range entries {
		versions[i] = entryVersion(entry)
	}
	holder, err := r.commitBlobs(ctx, versions)
	if err != nil {
		return err
	}
	return r.nameByID(ctx, keptForRemoved(key), holder)
}

// ReleaseStaged takes KeepStaged back, in any worktree of the repository.
func (r *Repository) ReleaseStaged(ctx context.Context, key string) error {
	return r.dropKept(ctx, keptForRemoved(key), nil)
}

// retireRef deletes a ref if it still has that id, and keeps the object for a redo.
func (r *Repository) retireRef(ctx context.Context, name string, id vcs.Revision) error {
	if now, err := r.ref(ctx, name); err != nil || now != id {
		return err
	}
	if err := r.keep(ctx, id); err != nil {
		return err
	}
	return r.moveRef(ctx, name, id, "", byUs)
}

// KeepOnly lets git gc have the objects that were kept for undo and redo, and are not needed now.
func (r *Repository) KeepOnly(ctx context.Context, needed map[vcs.Revision]bool) error {
	submodules, err := r.checkedOutSubmodules(ctx)
	if err != nil {
		return err
	}
	for _, submodule := range submodules {
		if err := submodule.KeepOnly(ctx, needed); err != nil {
			return err
		}
	}
	return r.dropKept(ctx, r.keptPrefix(), needed)
}

func (r *Repository) dropKept(ctx context.Context, prefix string, needed map[vcs.Revision]bool) error {
	kept, err := r.ListRefs(ctx, prefix)
	var deletions []string
	for name, id := range kept {
		if !needed[id] {
			deletions = append(deletions, "delete "+prefix+name)
		}
	}
	if err != nil {
		return err
	}
	return r.updateRefs(ctx, deletions)
}

// checkKept returns a *vcs.GoneError for the first of the commits that is no longer here.
func (r *Repository) checkKept(ctx context.Context, commits ...vcs.Revision) error {
	for _, commit := range commits {
		if commit == "" {
			continue
		}
		if isHere, err := r.has(ctx, commit); err != nil {
			return err
		} else if !isHere {
			return &vcs.GoneError{Revision: commit}
		}
	}
	return nil
}
