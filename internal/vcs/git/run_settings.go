package git

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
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
	launched.Settings = slices.Concat(s.added, s.lentByRoot(ctx, url))
	if s.traits.RunsNoHooks {
		config, _ := s.settings(ctx)
		for _, entry := range configuredHooks(config) {
			launched.Overrides = append(launched.Overrides, gitconfig.Entry{Key: entry.Key})
		}
	}
	return launched
}

// asCloneOf returns a site for work on url that is done outside the workspace, or before its clone is in
// its place: in a new repository in dir or, with "", in none. git gets the settings that it would find in that place.
func (s *System) asCloneOf(ctx context.Context, url, dir string) site {
	place := s.options.Places.DirOf(url)
	if around := cmp.Or(s.options.Places.Root(), s.options.Dir); place == "" && around != "" {
		place = filepath.Join(around, repourl.BaseName(url))
	}
	there, thereErr := gitconfig.Planned(place, url)
	here, err := gitconfig.Planned(dir, url)
	if place == "" || err != nil || thereErr != nil {
		return s.nowhere()
	}
	if clone, err := s.At(place); err == nil && s.options.Places.DirOf(url) != "" {
		own, _ := clone.OwnSettings(ctx)
		there = append(there, own.Only(ofTransfers...)...)
	}
	return site{system: s, added: there.Without(ofOneRepository...).Beyond(here)}
}

// A rootAccess is what the root's own settings say about reaching servers. A CI job has its token there.
type rootAccess struct {
	settings gitconfig.Config
	// server is the one that the root is pulled from. A setting that names no URL is meant for that one.
	server string
}

// lentByRoot returns what the site lacks of the root's access. git itself sees which of it matches a URL.
func (s site) lentByRoot(ctx context.Context, url string) (lent gitconfig.Config) {
	root := s.system.options.Places.Root()
	if root == "" || s.dir == "" && url == "" {
		return nil
	}
	access, _ := s.system.rootAccess.Get(root, func() (rootAccess, error) { return s.system.readRootAccess(ctx, root), nil })
	if len(access.settings) == 0 {
		return nil
	}
	config, _ := s.settings(ctx)
	own := s.added
	if repo, err := s.repository(); err == nil {
		inFiles, _ := repo.OwnSettings(ctx)
		own = slices.Concat(own, inFiles)
	}
	unset := slices.DeleteFunc(slices.Clone(access.settings), func(entry gitconfig.Entry) bool {
		_, isSet := own.Lookup(entry.Key)
		return isSet
	})
	for _, entry := range unset.Beyond(config) {
		section, name, _ := strings.Cut(entry.Key, ".")
		switch {
		case section == "scmproj", strings.Contains(name, "."):
		case section == "core" && repourl.Server(config.RewriteURL(cmp.Or(url, originOf(config).url))) == access.server:
		case section != "core" && strings.HasPrefix(access.server, "http"):
			entry.Key = section + "." + access.server + "." + name
		default:
			continue
		}
		lent = append(lent, entry)
	}
	return lent
}

func (s *System) readRootAccess(ctx context.Context, root string) rootAccess {
	repo, _ := s.Around(root)
	if repo == nil {
		return rootAccess{}
	}
	own, _ := repo.OwnSettings(ctx)
	settings := own.Only("http.", "credential.", "core.sshcommand", "scmproj.retr", "scmproj.timeout")
	if len(settings) == 0 {
		return rootAccess{}
	}
	config, _ := repo.config(ctx)
	base, _ := vcs.BaseOf(ctx, repo)
	return rootAccess{settings: settings, server: repourl.Server(config.RewriteURL(base))}
}
