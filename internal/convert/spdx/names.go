package spdx

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// An id names an element of the document.
type id string

const noAssertion = "NOASSERTION"

// idOf ends in a hash of the path, as many paths are the same in the few characters that an id may have.
func idOf(kind, path string) id {
	sum := sha256.Sum256([]byte(path))
	return id(fmt.Sprintf("SPDXRef-%s-%s-%x", kind, plain(path), sum[:6]))
}

func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '.' {
			return r
		}
		return '-'
	}, text)
}

// locationOf returns where to download a revision, without any login. A path on this machine would tell a reader nothing.
func locationOf(system meta.VCS, address string, revision vcs.Revision) string {
	switch {
	case address == "" || repourl.IsLocal(address):
		return noAssertion
	case system == meta.Bazaar && strings.HasPrefix(address, "lp:"):
		return "bzr+" + address + "@" + escape(string(revision))
	}
	if address = repourl.WithoutSecret(address); repourl.IsSSH(address) {
		address = repourl.WithScheme(address)
	}
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" {
		return noAssertion
	}
	scheme := strings.TrimPrefix(parsed.Scheme, string(system)+"+")
	if scheme != string(system) {
		scheme = string(system) + "+" + scheme
	}
	return scheme + "://" + parsed.Host + strings.ReplaceAll(parsed.EscapedPath(), "@", "%40") + "@" + escape(string(revision))
}

// purlOf returns the package URL, or "" for a repository that has no location.
func purlOf(p *pkg, address string, revision vcs.Revision) string {
	if p.Location == noAssertion {
		return ""
	}
	kind := map[string]string{"github.com": "github", "bitbucket.org": "bitbucket"}[repourl.Host(address)]
	if owner, name, has := strings.Cut(strings.ToLower(repourl.RepositoryPath(address)), "/"); kind != "" && has {
		return "pkg:" + kind + "/" + escape(owner) + "/" + escape(name) + "@" + escape(string(revision))
	}
	return "pkg:generic/" + escape(p.Name) + "@" + escape(p.Version) + "?vcs_url=" + escape(p.Location)
}

func escape(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }
