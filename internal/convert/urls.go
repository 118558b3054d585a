package convert

import (
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// ResolveURL returns the entry's URL, joined to base if it is relative.
func (e *Entry) ResolveURL(base string) (string, error) {
	url, err := repourl.Resolve(base, e.URL)
	if err != nil {
		return "", e.URLAt.Errorf("%v", err)
	}
	return url, nil
}
