package mirrors

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
)

// Follow returns the URL that a file in the repository at base means by url. If base is itself
// relative to a project, so is the result; located is base made absolute. It refuses what
// trust.Check does.
func (p *Pool) Follow(ctx context.Context, base, located, url string) (string, error) {
	if repourl.IsPath(url) && !repourl.IsRelative(url) && !isRooted(url) {
		url = "./" + url
	}
	if !repourl.IsRelative(url) {
		if err := trust.Check(ctx, p.Settings, trust.Mention{URL: url, Origin: located}, "resolve"); err != nil {
			return "", err
		}
		return url, nil
	}
	joined, err := repourl.Resolve(base, url)
	if joined = filepath.ToSlash(joined); repourl.IsRelative(base) && !repourl.IsRelative(joined) {
		joined = "./" + joined
	}
	return joined, err
}

// Locate makes absolute a URL from the files of the project in dir, whose own URL is origin.
func Locate(dir, origin, url string) (string, error) {
	url, err := repourl.Resolve(origin, url)
	if url != "" && repourl.IsPath(url) && !isRooted(url) {
		url = filepath.Join(dir, url)
	}
	return url, err
}

func isRooted(path string) bool { return filepath.IsAbs(path) || strings.IndexAny(path, `/~\`) == 0 }
