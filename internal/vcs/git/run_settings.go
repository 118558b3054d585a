package git

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// This file decides what git is told beyond its own files, for every process that we start.

// ofOneRepository are the settings that describe a repository, or how it is made, and so never go to another.
var ofOneRepository = []string{
	"include.", "includeif.", "init.", "clone.", "extensions.", "index.sparse", "core.bare", "core.worktree",
	"core.sparsecheckout", "core.repositoryformatversion",
}

// ofTransfers are the settings that say how a server is reached.
var ofTransfers = []string{"http.", "credential.", "url.", "protocol.", "ssh.", "core.sshcommand", "core.askpass", "core.gitproxy", "scmproj."}

// launch returns the site with all its settings, for a process that talks to url or, with "", to none or its origin.
func (s site) launch(ctx context.Context, url string) gitrun.Site {
	launched := s.plainly()
	launched.Settings = slices.Concat(s.standInSettings(ctx), s.lentByRoot(ctx, url))
	if s.traits.RunsNoHooks {
		config, _ := s.settings(ctx)
		for _, entry := range configuredHooks(config) {
			launched.Overrides = append(launched.Overrides, gitconfig.Entry{Key: entry.Key})
		}
	}
	return launched
}

// standInSettings returns s.added or, for a tree that waits for its place, what it would find there.
func (s site) standInSettings(ctx context.Context) gitconfig.Config {
	if s.added != nil || s.traits.IsScratch || !s.system.options.Places.IsAside(s.dir) {
		return s.added
	}
	repo, err := s.repository()
	if err != nil {
		return nil
	}
	if url, _ := repo.Origin(ctx); s.system.options.Places.DirOf(url) != "" {
		return s.system.asCloneOf(ctx, url, s.dir).added
	}
	return nil
}

// asCloneOf returns a site for work on url that is done outside the workspace, or before its clone is in
// its place: in a new repository in dir or, with "", in none. git gets the settings that it would find in that place.
func (s *System) asCloneOf(ctx context.Context, url, dir string) site {
	place, gitDir := s.placeOf(url), ""
	if dir != "" {
		gitDir = filepath.Join(dir, ".git")
	}
	there, thereErr := gitconfig.Planned(filepath.Join(place, ".git"), url)
	here, err := gitconfig.Planned(gitDir, url)
	if place == "" || err != nil || thereErr != nil {
		return s.nowhere()
	}
	if clone, err := s.At(place); err == nil && s.options.Places.DirOf(url) != "" && !s.options.Places.IsAside(dir) {
		actual, _ := clone.config(ctx)
		everywhere, _ := s.nowhere().settings(ctx)
		there, here = append(there.Without(ofTransfers...), actual.Only(ofTransfers...)...), append(everywhere, here...)
	}
	return site{system: s, added: there.Without(ofOneRepository...).Beyond(here)}
}

// placeOf returns where the clone of url is or would be, or "".
func (s *System) placeOf(url string) string {
	if around := cmp.Or(s.options.Places.Root(), s.options.Dir); s.options.Places.DirOf(url) == "" && around != "" {
		return filepath.Join(around, repourl.BaseName(url))
	}
	return s.options.Places.DirOf(url)
}

// forSubmodulesAt returns the site for a command that clones submodules from url's server. They inherit what
// git is told, so that must not be what holds for this repository alone.
func (r *Repository) forSubmodulesAt(ctx context.Context, url string) site {
	at := r.site
	if at.peer = url; len(r.standInSettings(ctx)) == 0 {
		return at
	}
	const anySubmodule = "modules/any"
	origin, _ := r.Origin(ctx)
	there, _ := gitconfig.Planned(filepath.Join(r.system.placeOf(origin), ".git", anySubmodule), "")
	here, _ := gitconfig.Planned(r.own(anySubmodule), "")
	at.added = append(gitconfig.Config{}, there.Without(ofOneRepository...).Beyond(here)...)
	return at
}
