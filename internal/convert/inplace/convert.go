package inplace

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/meta"
)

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
	if err != nil {
		return nil, err
	}
	request.Files[gitmodules.FileName] = nil
	request.Before = append(request.Before, moves, journal.Stage{change})
	restage, err := r.restage(ctx, request, entries, meta.ConfigPath, meta.SnapshotPath, gitmodules.FileName)
	if err != nil {
		return nil, err
	}
	restage.IsFirstConversion = r.place == "." && !r.repo.IsGuarded()
	request.After = append(request.After, journal.Stage{restage})
	return present, nil
}
