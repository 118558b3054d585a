package git

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

const usualOrigin = "origin"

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

// newOrigin is the origin of a clone of ours, under the name that git clone would give it.
func (s *System) newOrigin(ctx context.Context, url string) remote {
	s.originName.once.Do(func() {
		config, _ := s.nowhere().settings(ctx)
		s.originName.name = cmp.Or(config.Get("clone.defaultRemoteName"), usualOrigin)
	})
	there, _ := gitconfig.Planned(filepath.Join(s.placeOf(url), ".git"), "")
	name := s.originName.name
	if !gitconfig.IsInEnvironment("clone.defaultremotename") {
		name = cmp.Or(there.Get("clone.defaultRemoteName"), name)
	}
	return remote{url: url, name: name, address: name, isOrigin: true}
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

// originOf picks "origin" or, in a clone that calls it something else, the first remote.
func originOf(config gitconfig.Config) remote {
	origin := remote{name: usualOrigin, url: config.First("remote." + usualOrigin + ".url"), isOrigin: true}
	for _, entry := range config {
		rest, isRemote := strings.CutPrefix(entry.Key, "remote.")
		if name, isURL := strings.CutSuffix(rest, ".url"); isRemote && isURL && origin.url == "" {
			origin.name, origin.url = name, entry.Value
		}
	}
	origin.address = origin.name
	return origin
}

func (r *Repository) origin(ctx context.Context) (remote, error) {
	config, err := r.OwnSettings(ctx)
	return originOf(config), err
}

// remoteAt returns the remote at url; "" is the origin.
func (r *Repository) remoteAt(ctx context.Context, url string) (remote, error) {
	origin, err := r.origin(ctx)
	if url == "" || url == origin.url {
		return origin, err
	}
	return remote{url: url, address: url, name: origin.name, isOrigin: origin.url != "" && repourl.Same(url, origin.url)}, err
}

// defaultBranch returns the branch that the remote's HEAD named when we last asked, or "".
func (r *Repository) defaultBranch(ctx context.Context, remote remote) (string, error) {
	head, err := r.follow(ctx, remote.branches()+"HEAD")
	if name, ok := strings.CutPrefix(head.Name, remote.branches()); ok && name != "HEAD" {
		return name, err
	}
	return "", err
}

func (r *Repository) setDefaultBranch(ctx context.Context, remote remote, branch string) error {
	_, err := r.run(ctx, "symbolic-ref", remote.branches()+"HEAD", remote.branches()+branch)
	return err
}

// Origin returns the URL that the repository was cloned from, as stored, or "".
func (r *Repository) Origin(ctx context.Context) (string, error) {
	origin, err := r.origin(ctx)
	return origin.url, err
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

// clashesWithRef reports whether name cannot be made, because it would lie above or below one of refs.
func clashesWithRef(name string, refs map[string]vcs.Revision) bool {
	return refs[name] == "" && len(Clashing(name, refs)) > 0
}

// Clashing lists, in order, the refs that lie above or below name.
func Clashing(name string, refs map[string]vcs.Revision) (clashing []string) {
	for other := range refs {
		if isBelow(other, name) || isBelow(name, other) {
			clashing = append(clashing, other)
		}
	}
	slices.Sort(clashing)
	return clashing
}

// isBelow reports whether path lies inside dir.
func isBelow(path, dir string) bool {
	return len(path) > len(dir) && path[len(dir)] == '/' && strings.HasPrefix(path, dir)
}
