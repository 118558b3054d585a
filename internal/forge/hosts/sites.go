package hosts

import (
	"net/url"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// A site is a forge that is known.
type site struct {
	kind forge.Kind
	// url is that of its first page. scope is where its repositories are, which may be a URL for SSH.
	url, scope string
}

func publicSites() []site {
	return []site{
		{forge.GitHub, "https://github.com", "https://github.com"}, {forge.GitHub, "https://github.com", "ssh://ssh.github.com"},
		{forge.GitLab, "https://gitlab.com", "https://gitlab.com"}, {forge.GitLab, "https://gitlab.com", "ssh://altssh.gitlab.com"},
		{forge.Gitea, "https://codeberg.org", "https://codeberg.org"}, {forge.Gitea, "https://gitea.com", "https://gitea.com"},
	}
}

// readSites returns those of the settings scmproj.<url>.forge, the longest URL first.
func readSites(settings gitconfig.Config) (sites []site, _ error) {
	for _, entry := range slices.Backward(settings.Only("scmproj.")) {
		_, scope, name := entry.Parts()
		if name != "forge" || scope == "" {
			continue
		}
		found := site{kind: forge.Kind(strings.ToLower(entry.Value)), scope: strings.TrimRight(scope, "/")}
		if found.kind == "forgejo" {
			found.kind = forge.Gitea
		}
		if !slices.Contains([]forge.Kind{forge.GitHub, forge.GitLab, forge.Gitea}, found.kind) {
			return nil, refusal.New("the git setting "+entry.Key+" is "+vet.Quote(entry.Value), "set it to github, gitlab, gitea or forgejo")
		}
		if !strings.Contains(scope, "://") {
			found.scope = "https://" + found.scope
		}
		if found.url = found.scope; !isWeb(found.url) {
			found.url = "https://" + repourl.Host(found.scope)
		}
		if given := settings.Get("scmproj." + scope + ".forgeUrl"); isWeb(given) {
			found.url = strings.TrimRight(given, "/")
		} else if given != "" {
			return nil, refusal.New("the git setting scmproj."+scope+".forgeUrl is "+vet.Quote(given), "set it to the URL of the forge's first page")
		}
		found.url = repourl.Server(found.url) + strings.TrimSuffix("/"+repourl.RepositoryPath(found.url), "/")
		sites = append(sites, found)
	}
	slices.SortStableFunc(sites, func(a, b site) int { return len(b.scope) - len(a.scope) })
	return sites, nil
}

func isWeb(url string) bool {
	return strings.HasPrefix(url, "https://") || strings.HasPrefix(url, "http://")
}

// locate reports false for a URL that is not on the site. One for SSH is on any site of the same host.
func (s site) locate(address string) (forge.Address, bool) {
	repository := repourl.RepositoryPath(address)
	if isWeb(address) {
		var isBelow bool
		if repository, isBelow = strings.CutPrefix("/"+repository, strings.TrimSuffix("/"+repourl.RepositoryPath(s.scope), "/")+"/"); !isBelow || !sameServer(address, s.scope) {
			return forge.Address{}, false
		}
		repository, _ = url.PathUnescape(repository)
	} else if repourl.IsLocal(address) || repourl.Host(address) != repourl.Host(s.scope) {
		return forge.Address{}, false
	}
	parts := strings.Split(repository, "/")
	// A part such as ".." would take the token to another of the API's addresses.
	if len(parts) < 2 || len(parts) > 2 && s.kind != forge.GitLab || slices.ContainsFunc(parts, func(part string) bool { return strings.Trim(part, ".") == "" }) {
		return forge.Address{}, false
	}
	return forge.Address{Kind: s.kind, Site: s.url, Repository: repository}, true
}

// sameServer compares scheme, host and port.
func sameServer(a, b string) bool {
	plain := func(address string) string {
		server := strings.ToLower(repourl.Server(address))
		if strings.HasPrefix(server, "https:") {
			return strings.TrimSuffix(server, ":443")
		}
		return strings.TrimSuffix(server, ":80")
	}
	return plain(a) == plain(b)
}
