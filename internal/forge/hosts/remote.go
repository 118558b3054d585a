package hosts

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/forge/gitea"
	"github.com/scmproj/git-scmproj/internal/forge/github"
	"github.com/scmproj/git-scmproj/internal/forge/gitlab"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/retry"
)

// A Remote is a repository on its forge.
type Remote struct {
	forge.Forge
	forge.Address
	server api.Server
}

// Open makes no request yet.
func (d *Directory) Open(ctx context.Context, url string) (*Remote, error) {
	address, isKnown := d.Locate(url)
	if !isKnown {
		return nil, d.refuseUnknown(url)
	}
	server := api.Server{LoginAdvice: d.loginAdvice(address)}
	server.Login = func(ctx context.Context, mayAsk bool) (api.Login, error) { return d.login(ctx, address, url, mayAsk) }
	var err error
	if server.Rules, err = retry.ReadRules(d.settings.Get); err != nil {
		return nil, err
	}
	if server.Transport, err = d.transport(ctx, address.Site); err != nil {
		return nil, err
	}
	remote := &Remote{Address: address, server: server}
	switch address.Kind {
	case forge.GitHub:
		remote.Forge = github.New(address, server)
	case forge.GitLab:
		remote.Forge = gitlab.New(address, server)
	case forge.Gitea:
		remote.Forge = gitea.New(address, server)
	}
	return remote, nil
}

func (d *Directory) refuseUnknown(url string) error {
	dialled := d.settings.RewriteURL(url)
	if repourl.IsLocal(dialled) {
		return refusal.New(dialled+" is on this machine, and so has no pull requests", "push the branch, and merge it yourself: git scmproj publish")
	}
	page := repourl.Server(dialled)
	if !isWeb(page) {
		page = "https://" + repourl.Host(dialled)
	}
	if slices.ContainsFunc(d.sites(), func(known site) bool { return sameServer(known.url, page) }) {
		return refusal.New(url+" is not the address of a repository on that forge", "check the URL, and that the one in the git setting scmproj.<url>.forge is the forge's first page")
	}
	return refusal.New("it is not known which forge "+page+" is",
		"say so, with github, gitlab, gitea or forgejo for KIND: git config --global "+refusal.Word("scmproj."+page+".forge")+" KIND")
}

// RequireLogin refuses ahead of time a command that will need a token, and has none.
func (r *Remote) RequireLogin(ctx context.Context) error {
	login, err := r.server.Login(ctx, true)
	if login.Token == "" && err == nil {
		return refusal.New("there is no token for "+r.Site, r.server.LoginAdvice)
	}
	return err
}

// Beside turns url, which is this repository's, into that of another on the forge. It keeps the protocol and the login.
func (r *Remote) Beside(url, repository string) string {
	if at := strings.LastIndex(url, r.Repository); at >= 0 {
		return url[:at] + repository + url[at+len(r.Repository):]
	}
	return forge.Address{Site: r.Site, Repository: repository}.Page() + ".git"
}
