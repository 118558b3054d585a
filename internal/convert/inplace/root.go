package inplace

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// A Root is a project's git repository, with its index as it was when it was opened.
type Root struct {
	repo   *git.Repository
	place  string
	staged map[string]git.StagedEntry
}

// Open returns the workspace's root, or nil if that is no git repository. It refuses one in the middle of a merge.
func Open(ctx context.Context, w *workspace.Workspace) (*Root, error) {
	repo, isGit := git.From(w.Repo)
	if !isGit {
		return nil, nil
	}
	staged, err := repo.Staged(ctx)
	if err != nil {
		return nil, err
	}
	if operation := repo.Underway(ctx); operation != "" {
		return nil, refusal.New(refusal.NothingChanged+vcs.SayUnderway(operation), vcs.FinishOrGiveUp(repo.Kind(), w.FromCwd(".")))
	}
	for path, entry := range staged {
		if entry.Unmerged {
			return nil, refusal.New(refusal.NothingChanged+path+" has a conflict", "resolve it first; to see how: "+w.GitInRoot("status"))
		}
	}
	return &Root{repo: repo, place: w.Place("."), staged: staged}, nil
}

// HasGitlinks reports whether the index holds any submodule.
func (r *Root) HasGitlinks() bool {
	return r != nil && slices.ContainsFunc(slices.Collect(maps.Values(r.staged)), git.StagedEntry.IsGitlink)
}

// restage returns the step that gives the index these entries, and these files as they will be on disk.
// The request then saves what the user has not committed of those.
func (r *Root) restage(ctx context.Context, request *engine.Request, entries map[string]git.StagedEntry, files ...string) (*indexStep, error) {
	if err := r.repo.CheckUnlocked("index"); err != nil {
		return nil, err
	}
	step := &indexStep{Project: r.place, Old: map[string]git.StagedEntry{}, New: entries, Files: files}
	for _, path := range slices.AppendSeq(slices.Clone(files), maps.Keys(entries)) {
		step.Old[path] = r.staged[path]
	}
	var ids []vcs.Revision
	for _, file := range files {
		if entry := r.staged[file]; entry.ID != "" && !entry.IsGitlink() {
			ids = append(ids, entry.ID)
		}
	}
	blobs, err := r.repo.ReadBlobs(ctx, ids)
	request.SaveEdits, request.Restaged = append(request.SaveEdits, files...), map[string][]byte{}
	for _, file := range files {
		request.Restaged[file] = blobs[r.staged[file].ID]
	}
	return step, err
}
