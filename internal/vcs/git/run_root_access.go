package git

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// A rootAccess is what the root's own settings say about reaching servers. A CI job has its token there.
type rootAccess struct {
	settings gitconfig.Config
	// server is the one that the root is pulled from. A setting that names no URL is meant for that one.
	server string
}

func (s *System) accessOfRoot(ctx context.Context) rootAccess {
	root := s.options.Places.Root()
	if root == "" {
		return rootAccess{}
	}
	access, _ := s.rootAccess.Get(root, func() (rootAccess, error) { return s.readRootAccess(ctx, root), nil })
	return access
}

func (s *System) readRootAccess(ctx context.Context, root string) rootAccess {
	repo, _ := s.Around(root)
	if repo == nil {
		return rootAccess{}
	}
	own, _ := repo.OwnSettings(ctx)
	settings := own.Only("http.", "credential.", "core.sshcommand", "scmproj.retr", "scmproj.timeout", "scmproj.sharessh")
	if len(settings) == 0 {
		return rootAccess{}
	}
	for i, entry := range settings {
		switch _, _, name := entry.Parts(); name {
		case "helper", "sshcommand":
			settings[i].Value = withFullPaths(entry.Value, repo.fullPath)
		case "sslcainfo", "sslcert", "sslkey", "cookiefile":
			settings[i].Value = cmp.Or(repo.fullPath(entry.Value), entry.Value)
		}
	}
	config, _ := repo.config(ctx)
	base, _ := vcs.BaseOf(ctx, repo)
	return rootAccess{settings: settings, server: repourl.Server(config.RewriteURL(base))}
}

// lentByRoot returns those of the root's settings for reaching servers that the site lacks. git itself sees which of them match a URL.
func (s site) lentByRoot(ctx context.Context, url string) (lent gitconfig.Config) {
	if s.dir == "" && url == "" {
		return nil
	}
	access := s.system.accessOfRoot(ctx)
	if len(access.settings) == 0 {
		return nil
	}
	config, _ := s.settings(ctx)
	own := s.standInSettings(ctx)
	if repo, err := s.repository(); err == nil {
		inFiles, _ := repo.OwnSettings(ctx)
		own = slices.Concat(own, inFiles)
	}
	peer := config.RewriteURL(cmp.Or(url, s.peer, originOf(config).url))
	unset := slices.DeleteFunc(slices.Clone(access.settings), func(entry gitconfig.Entry) bool { return access.isOutranked(entry, peer, own, config) })
	for _, entry := range unset.Beyond(config) {
		switch section, scope, name := entry.Parts(); {
		case section == "scmproj", scope != "":
		case section == "core" && repourl.Host(peer) == repourl.Host(access.server):
		case section != "core" && strings.HasPrefix(access.server, "http"):
			entry.Key = section + "." + access.server + "." + name
		default:
			continue
		}
		lent = append(lent, entry)
	}
	return lent
}

// isOutranked reports whether another setting has the say: the repository's own, or one that beats the root's in
// the root. git would let a lent one with a URL come first, or send both headers.
func (a rootAccess) isOutranked(entry gitconfig.Entry, peer string, own, all gitconfig.Config) bool {
	section, scope, name := entry.Parts()
	url := cmp.Or(scope, a.server)
	if repourl.IsWithin(peer, url) {
		url = peer
	}
	setsIt := func(config gitconfig.Config, needsScope bool) bool {
		return slices.ContainsFunc(config, func(other gitconfig.Entry) bool {
			otherSection, otherScope, otherName := other.Parts()
			return otherSection == section && otherName == name &&
				(otherScope == "" && !needsScope || otherScope != "" && repourl.IsWithin(url, otherScope))
		})
	}
	if setsIt(own, false) {
		return true
	}
	return scope == "" && (gitconfig.IsInEnvironment(entry.Key) || section == "http" && setsIt(slices.Concat(all, a.settings), true))
}
