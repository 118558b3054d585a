package hosts

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// A variable holds a token for one of the forges' own programs.
type variable struct {
	name string
	// hostNames are the variables that can say which server it is for.
	hostNames []string
	// public is the one that it is for otherwise, if any. With isOnlyPublic it is for no other.
	public       string
	isOnlyPublic bool
}

// variablesOf returns them in the order in which gh, glab and tea read them.
func variablesOf(kind forge.Kind) []variable {
	switch kind {
	case forge.GitHub:
		const public = "https://github.com"
		enterprise := []string{"GH_HOST"}
		return []variable{
			{"GH_TOKEN", []string{"GITHUB_SERVER_URL"}, public, true}, {"GITHUB_TOKEN", []string{"GITHUB_SERVER_URL"}, public, true},
			{name: "GH_ENTERPRISE_TOKEN", hostNames: enterprise}, {name: "GITHUB_ENTERPRISE_TOKEN", hostNames: enterprise},
		}
	case forge.GitLab:
		const public = "https://gitlab.com"
		hosts := []string{"GITLAB_HOST", "GITLAB_URI", "GL_HOST", "CI_SERVER_URL"}
		return []variable{{"GITLAB_TOKEN", hosts, public, false}, {"GITLAB_ACCESS_TOKEN", hosts, public, false}}
	default:
		hosts := []string{"GITEA_INSTANCE_URL", "GITEA_SERVER_URL"}
		return []variable{{name: "GITEA_TOKEN", hostNames: hosts}, {name: "GITEA_SERVER_TOKEN", hostNames: hosts}}
	}
}

// serverOf returns the one server that a variable's token is for, or "".
func (d *Directory) serverOf(v variable, kind forge.Kind) string {
	for _, name := range v.hostNames {
		if host := strings.TrimSpace(os.Getenv(name)); host != "" {
			return d.serverNamed(host)
		}
	}
	var candidates []string
	if v.public != "" {
		candidates = append(candidates, v.public)
	}
	for _, known := range d.own {
		if known.kind == kind && !v.isOnlyPublic && !slices.Contains(candidates, known.url) {
			candidates = append(candidates, known.url)
		}
	}
	// The user chose the root's server, where a component's is only named by the project.
	if home, _ := d.Locate(d.home); slices.Contains(candidates, home.Site) {
		return home.Site
	}
	if len(candidates) > 0 && candidates[0] == v.public {
		return v.public
	}
	return ""
}

// serverNamed gives a bare host its scheme, which is https unless the user has named only another.
func (d *Directory) serverNamed(host string) string {
	if isWeb(host) {
		return host
	}
	isKnown := func(url string) bool {
		return slices.ContainsFunc(d.own, func(known site) bool { return sameServer(known.url, url) })
	}
	if isKnown("http://"+host) && !isKnown("https://"+host) {
		return "http://" + host
	}
	return "https://" + host
}

// variableFor returns the name of the one that has a token for the address, or "".
func (d *Directory) variableFor(address forge.Address) string {
	for _, v := range variablesOf(address.Kind) {
		if strings.TrimSpace(os.Getenv(v.name)) != "" && sameServer(d.serverOf(v, address.Kind), address.Site) {
			return v.name
		}
	}
	return ""
}

// A loginKey tells apart the URLs for which git may have different logins.
type loginKey struct {
	site string
	// url ends before the repository's name, unless git's settings go by that too.
	url string
}

type keptLogin struct {
	api.Login
	wasAsked bool
}

// login takes a variable's token before git's, as the forges' own programs do.
func (d *Directory) login(ctx context.Context, address forge.Address, url string, mayAsk bool) (_ api.Login, err error) {
	if name := d.variableFor(address); name != "" {
		return api.Login{Token: strings.TrimSpace(os.Getenv(name))}, nil
	}
	// With the user's name or password that it may hold, the URL gets the login that git would use.
	if url = d.settings.RewriteURL(url); !sameServer(url, address.Site) {
		url = address.Page() + ".git"
	}
	key := loginKey{site: address.Site, url: strings.TrimSuffix(url, "/")}
	if !slices.ContainsFunc(d.settings.Only("credential."), isAboutPaths) {
		key.url, _, _ = strings.Cut(key.url, address.Repository)
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	kept := d.logins[key]
	if kept == nil {
		kept = &keptLogin{}
		d.logins[key] = kept
		kept.User, kept.Token, err = d.access.Login(ctx, url, false)
	}
	if mayAsk && kept.Token == "" && !kept.wasAsked && err == nil {
		kept.wasAsked = true
		kept.User, kept.Token, err = d.access.Login(ctx, url, true)
	}
	return kept.Login, err
}

// isAboutPaths reports whether a setting can give two repositories of one server different logins.
func isAboutPaths(setting gitconfig.Entry) bool {
	_, scope, name := setting.Parts()
	return name == "usehttppath" || isWeb(scope) && repourl.RepositoryPath(scope) != ""
}

func (d *Directory) loginAdvice(address forge.Address) string {
	if name := d.variableFor(address); name != "" {
		return "put another in " + name + ", or unset that to use git's"
	}
	variables := variablesOf(address.Kind)
	v := variables[max(slices.IndexFunc(variables, func(v variable) bool { return !v.isOnlyPublic || v.public == address.Site }), 0)]
	names := v.name
	if v.public != address.Site {
		names += ", with " + v.hostNames[0] + "=" + address.Site
	}
	return "give git's credential helper a token as the password for " + address.Site + "\nor put one in " + names
}
