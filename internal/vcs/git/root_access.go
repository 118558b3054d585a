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
	own := s.standInSettings(ctx)
	if repo, err := s.repository(); err == nil {
		inFiles, _ := repo.OwnSettings(ctx)
		own = slices.Concat(own, inFiles)
	}
	peer := config.RewriteURL(cmp.Or(url, s.peer, originOf(config).url))
	unset := slices.DeleteFunc(slices.Clone(access.settings), func(entry gitconfig.Entry) bool { return access.isOutranked(entry, own, config) })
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
func (a rootAccess) isOutranked(entry gitconfig.Entry, own, all gitconfig.Config) bool {
	section, scope, name := entry.Parts()
	setsIt := func(config gitconfig.Config, needsScope bool) bool {
		return slices.ContainsFunc(config, func(other gitconfig.Entry) bool {
			otherSection, otherScope, otherName := other.Parts()
			return otherSection == section && otherName == name &&
				(otherScope == "" && !needsScope || otherScope != "" && repourl.Server(otherScope) == repourl.Server(cmp.Or(scope, a.server)))
		})
	}
	if setsIt(own, false) {
		return true
	}
	return scope == "" && (gitconfig.IsInEnvironment(entry.Key) || section == "http" && setsIt(slices.Concat(all, a.settings), true))
}
