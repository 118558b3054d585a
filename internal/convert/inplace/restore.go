package inplace

import (
	"context"
	"path"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/meta"
)

// Restore adds to a request all that makes submodules of pinned entries: the gitlinks, the settings and
// the place of their git directories. It stages .gitmodules and the other files named.
// Relative URLs start at origin.
func (r *Root) Restore(ctx context.Context, entries []convert.Entry, origin string, request *engine.Request, files ...string) error {
	if err := r.checkRoom(entries); err != nil {
		return err
	}
	settings, links := map[string]string{}, map[string]git.StagedEntry{}
	names := lookup.Keys(entries, func(e convert.Entry) string { return e.Name })
	var absorb journal.Stage
	for _, entry := range entries {
		links[entry.Path] = git.Gitlink(entry.Pin)
		settings[git.ActiveKey(entry.Name)], settings[git.URLKey(entry.Name)] = "", ""
		if !r.repo.HasTreeAt(entry.Path) {
			continue
		}
		url, err := repourl.Resolve(origin, entry.URL)
		if err != nil {
			return err
		}
		settings[git.ActiveKey(entry.Name)], settings[git.URLKey(entry.Name)] = "true", url
		// Where git's usual place is taken, the repository keeps its own .git, which works as well.
		if r.repo.CanStore(entry.Path, entry.Name) && !convert.IsBelowAny(entry.Name, names) {
			absorb = append(absorb, &gitDirStep{Project: r.place, Path: entry.Path, Name: entry.Name, Absorb: true})
		}
	}
	change, err := newSettingsStep(ctx, r.repo, r.place, settings)
	if err != nil {
		return err
	}
	restage, err := r.restage(ctx, request, links, append(files, gitmodules.FileName)...)
	request.After = append(request.After, absorb, journal.Stage{change, restage})
	return err
}

// checkRoom refuses where a gitlink would push versioned files out of the index.
func (r *Root) checkRoom(entries []convert.Entry) error {
	paths := map[string]bool{}
	for _, entry := range entries {
		paths[entry.Path] = true
		for dir := path.Dir(entry.Path); dir != "."; dir = path.Dir(dir) {
			paths[dir+"/"] = true
		}
	}
	for file, staged := range r.staged {
		if paths[file] && !staged.IsGitlink() || paths[file+"/"] || convert.IsBelowAny(file, paths) {
			return refusal.New(refusal.NothingChanged+"the root versions "+file+", where a submodule has to be",
				"take it out of the index first: "+vcs.UntrackCommand(meta.Git, r.repo.Dir(), file))
		}
	}
	return nil
}
