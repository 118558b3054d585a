package hosts

import (
	"context"
	"net/http"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// A Directory serves one command. Its methods may be called in parallel.
type Directory struct {
	access   git.Access
	settings gitconfig.Config
	// own holds the sites that the user has named.
	own []site
	// home is the URL of the root's origin.
	home string

	mutex      sync.Mutex
	transports map[string]http.RoundTripper
	logins     map[loginKey]*keptLogin
}

// New uses no network. home is the URL of the root's origin.
func New(ctx context.Context, access git.Access, home string) (d *Directory, err error) {
	d = &Directory{access: access, home: home, transports: map[string]http.RoundTripper{}, logins: map[loginKey]*keptLogin{}}
	if d.settings, err = access.Settings(ctx); err == nil {
		d.own, err = readSites(d.settings)
	}
	return d, err
}

// sites lists all that are known, the user's own first.
func (d *Directory) sites() []site { return slices.Concat(d.own, publicSites()) }

// Locate reports false for a repository that is on no known forge. Where url.<base>.insteadOf applies, the URL that git
// would use counts first.
func (d *Directory) Locate(url string) (forge.Address, bool) {
	dialled := d.settings.RewriteURL(url)
	if repourl.IsLocal(dialled) {
		return forge.Address{}, false
	}
	for _, candidate := range []string{dialled, url} {
		for _, known := range d.sites() {
			if address, isThere := known.locate(candidate); isThere {
				return address, true
			}
		}
	}
	return forge.Address{}, false
}
