package remotes

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/repourl"
)

// Follow returns the URL that a file in the repository at base means by url. If base is itself
// relative to a project, so is the result; located is base made absolute.
//
// A repository on a server may not name one on this machine, unless protocol.file.allow is
// "always": that would let a stranger pull the user's own files into a workspace.
func (p *Pool) Follow(ctx context.Context, base, located, url string) (string, error) {
	if repourl.IsPath(url) && !repourl.IsRelative(url) && !isRooted(url) {
		url = "./" + url
	}
	if !repourl.IsRelative(url) {
		if repourl.IsLocal(url) && !repourl.IsLocal(located) && !p.allowsFiles(ctx) {
			return "", refusal.New(fmt.Sprintf("%s is on this machine, but is named by %s", url, located),
				"if you trust that repository: git -c protocol.file.allow=always scmproj resolve")
		}
		return url, nil
	}
	joined, err := repourl.Resolve(base, url)
	if joined = filepath.ToSlash(joined); repourl.IsRelative(base) && !repourl.IsRelative(joined) {
		joined = "./" + joined
	}
	return joined, err
}

func (p *Pool) allowsFiles(ctx context.Context) bool {
	values, _ := p.Git.Settings(ctx, "", "protocol.file.allow")
	return len(values) > 0 && values[len(values)-1] == "always"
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
