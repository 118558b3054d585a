package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// An Access is what git knows of reaching servers, for requests that git does not make.
type Access struct{ site site }

// AccessIn returns the Access of the repository at dir or, if there is none, the user's.
func (s *System) AccessIn(dir string) Access { return Access{s.siteAt(dir)} }

// Settings returns all of git's settings. No process.
func (a Access) Settings(ctx context.Context) (gitconfig.Config, error) { return a.site.settings(ctx) }

// HTTPSettings returns the http.* that apply to url, each under its plain key.
func (a Access) HTTPSettings(ctx context.Context, url string) (gitconfig.Config, error) {
	if all, err := a.Settings(ctx); len(all.Only("http.")) == 0 {
		return nil, err
	}
	out, err := a.site.exec(ctx, call{Args: []string{"config", "-z", "--get-urlmatch", "http", url}})
	if answeredNo(err) {
		return nil, nil
	}
	return gitconfig.FromList(string(out.Stdout)), err
}

// Login asks git's credential helpers, and with mayAsk the user. The password is "" if there is none.
func (a Access) Login(ctx context.Context, url string, mayAsk bool) (user, password string, err error) {
	config, err := a.Settings(ctx)
	if err != nil {
		return "", "", err
	}
	return a.site.plainly().Login(ctx, config, url, mayAsk)
}
