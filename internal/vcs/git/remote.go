package git

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// A remote is a URL together with the place where we keep what it had. The origin's branches are
// git's remote-tracking refs. All else goes below a private name, so that neither those nor the
// user's tags ever come to mean something new.
type remote struct {
	url string
	// name is what the repository calls its origin, whether or not this is it.
	name     string
	isOrigin bool
	// address is what git is given: the origin's name where that has this very URL, so that its
	// settings apply, and else the URL.
	address string
}

// unnamedRemote is a URL that is only listed or pushed to, so that we keep no copy of its refs.
func unnamedRemote(url string) remote { return remote{url: url, address: url} }

// branches is the prefix of our copies of the remote's branches.
func (m remote) branches() string {
	if m.isOrigin {
		return remoteRefs + m.name + "/"
	}
	return m.private() + "heads/"
}

func (m remote) key() string {
	sum := sha256.Sum256([]byte(repourl.Identity(m.url)))
	return hex.EncodeToString(sum[:6])
}

func (m remote) private() string { return privateRefs + m.key() + "/" }

// head is where we keep what the remote's HEAD pointed at.
func (m remote) head() string { return m.private() + "HEAD" }

// ours returns the name under which we keep one of the remote's refs.
func (m remote) ours(theirs string) string {
	if branch, ok := strings.CutPrefix(theirs, branchRefs); ok {
		return m.branches() + branch
	}
	return m.private() + strings.TrimPrefix(theirs, "refs/")
}

func (m remote) refspec(theirs string) string { return "+" + theirs + ":" + m.ours(theirs) }

// remoteAt returns the remote at url; "" is the origin.
func (r *Repository) remoteAt(ctx context.Context, url string) (remote, error) {
	origin, err := r.origin(ctx)
	if url == "" || url == origin.url {
		return origin, err
	}
	return remote{url: url, address: url, name: origin.name, isOrigin: origin.url != "" && repourl.Same(url, origin.url)}, err
}

// RemoteURLs lists the URLs of all remotes.
func (r *Repository) RemoteURLs(ctx context.Context) ([]string, error) {
	config, err := r.OwnSettings(ctx)
	var urls []string
	for _, entry := range config {
		if strings.HasPrefix(entry.Key, "remote.") && strings.HasSuffix(entry.Key, ".url") {
			urls = append(urls, entry.Value)
		}
	}
	return urls, err
}
