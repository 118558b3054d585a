package convert

import (
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// ResolveURL returns the entry's URL, joined to base if it is relative.
func (e *Entry) ResolveURL(base string) (string, error) {
	url, err := repourl.Resolve(base, e.URL)
	if err != nil {
		return "", Problemf(e.URLAt, "%v", err)
	}
	return url, nil
}

// WithScheme spells out a path or an scp-style address as a URL.
func WithScheme(url string) string {
	if strings.Contains(url, "://") {
		return url
	}
	if repourl.IsPath(url) {
		return "file:///" + strings.TrimPrefix(filepath.ToSlash(url), "/")
	}
	colon := strings.Index(url, ":")
	// An IPv6 address stands in brackets, and has colons of its own.
	if end := strings.Index(url, "]:"); end >= 0 && strings.Contains(url[:colon], "[") {
		colon = end + 1
	}
	return "ssh://" + url[:colon] + "/" + strings.TrimPrefix(url[colon+1:], "/")
}
