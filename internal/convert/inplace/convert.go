package inplace

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/meta"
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
			return nil, refusal.New(refusal.NothingChanged+path+" has a conflict", "settle it first; to see how: "+w.GitInRoot("status"))
		}
	}
	return &Root{repo: repo, place: w.Place("."), staged: staged}, nil
}

// HasGitlinks reports whether the index holds any submodule.
func (r *Root) HasGitlinks() bool {
	return r != nil && slices.ContainsFunc(slices.Collect(maps.Values(r.staged)), git.StagedEntry.IsGitlink)
}

// Pin gives each entry of the root's .gitmodules the commit of its gitlink, and lists where the two disagree.
func (r *Root) Pin(manifest *convert.Manifest) {
	listed := map[string]bool{}
	for i := range manifest.Entries {
		entry := &manifest.Entries[i]
		listed[entry.Path] = true
		if link := r.staged[entry.Path]; link.IsGitlink() {
			entry.Pin = link.ID
		} else {
			entry.Optional = true
			manifest.Omissions.Add(entry.At, entry.Name, "an entry with no gitlink, which git passes over: it is optional, and has no pin")
		}
	}
	for _, path := range slices.Sorted(maps.Keys(r.staged)) {
		if r.staged[path].IsGitlink() && !listed[path] {
			manifest.Omissions.Add(meta.Position{File: gitmodules.FileName}, path, "a gitlink with no entry, and so with no URL: it stays as it is")
		}
	}
}

// Convert adds to a request that writes the meta files all else that turns the submodules into
// components. It returns the entries that are checked out.
func (r *Root) Convert(ctx context.Context, manifest *convert.Manifest, request *engine.Request) (present []convert.Entry, err error) {
	var moves journal.Stage
	settings, entries := map[string]string{}, map[string]git.StagedEntry{}
	for _, entry := range manifest.Entries {
		if !r.staged[entry.Path].IsGitlink() {
			continue
		}
		entries[entry.Path] = git.StagedEntry{}
		settings[git.ActiveKey(entry.ForeignName)] = "false"
		if name := r.repo.StoredAs(entry.Path); name != "" {
			moves = append(moves, &gitDirStep{Project: r.place, Path: entry.Path, Name: name})
		}
		if r.repo.HasTreeAt(entry.Path) {
			present = append(present, entry)
		} else if r.repo.Stores(entry.ForeignName) {
			manifest.Omissions.Add(entry.At, entry.Name, "the branches and stashes of a submodule that is not checked out: they stay below .git/modules")
		}
	}
	change, err := newSettingsStep(ctx, r.repo, r.place, settings)
	request.Files[gitmodules.FileName] = nil
	request.Before = append(request.Before, moves, journal.Stage{change})
	if err != nil {
		return nil, err
	}
	restage, err := r.restage(ctx, request, entries, meta.ConfigPath, meta.SnapshotPath, gitmodules.FileName)
	request.After = append(request.After, journal.Stage{restage})
	return present, err
}

func newSettingsStep(ctx context.Context, repo *git.Repository, place string, values map[string]string) (*settingsStep, error) {
	if err := repo.CheckUnlocked("config"); err != nil {
		return nil, err
	}
	config, err := repo.OwnSettings(ctx)
	step := &settingsStep{Project: place, Old: map[string]string{}, New: values}
	valueOf := config.Getter()
	for key := range values {
		step.Old[key] = valueOf(key)
	}
	return step, err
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
