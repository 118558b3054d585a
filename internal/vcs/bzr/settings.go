package bzr

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Origin implements vcs.Settings. It is the branch's parent or, for a checkout, the branch that it
// is a checkout of. One on this machine is an absolute path, unless we were given it as a URL.
func (r *Repository) Origin(context.Context) (string, error) { return r.origin() }

func (r *Repository) origin() (string, error) {
	urls, err := r.locations("parent_location", "bound_location")
	if len(urls) == 0 {
		return "", err
	}
	n, err := r.readNotes()
	if n.Origin != "" && absoluteLocation(r.dir, n.Origin) == urls[0] {
		return n.Origin, nil
	}
	return urls[0], err
}

// Bases implements vcs.Settings. There is only the origin.
func (r *Repository) Bases(context.Context, string) ([]string, error) {
	origin, err := r.origin()
	if origin == "" {
		return nil, err
	}
	return []string{origin}, err
}

// RemoteURLs implements vcs.Settings.
func (r *Repository) RemoteURLs(context.Context) ([]string, error) {
	return r.locations("parent_location", "bound_location", "push_location", "public_branch", "submit_branch")
}

// locations returns the values of those keys that the branch sets, and last the branch of a
// lightweight checkout.
func (r *Repository) locations(keys ...string) ([]string, error) {
	root, _ := r.branchFiles()
	var urls []string
	add := func(base, location string) {
		if location, _, _ = strings.Cut(location, ",branch="); location != "" {
			urls = append(urls, absoluteLocation(base, location))
		}
	}
	add(root, strings.TrimSpace(r.branchFile("parent"))) // where the oldest branches keep it
	for _, key := range keys {
		location, err := r.branchSetting(key)
		if err != nil {
			return nil, err
		}
		add(root, location)
	}
	if root != r.dir {
		add(r.dir, r.referencedBranch())
	}
	return urls, nil
}

// CheckSetOrigin implements vcs.Settings.
func (r *Repository) CheckSetOrigin() error { return vcs.CheckNoLocks(r) }

// SetOrigin implements vcs.Settings.
func (r *Repository) SetOrigin(ctx context.Context, url string) error {
	if err := tell(ctx, r, "set_origin", urlArgs{url}); err != nil {
		return err
	}
	return r.editNotes(func(n *notes) {
		n.spellOrigin(url)
		n.follow(cmp.Or(n.Tips[sourceKey(vcs.Source{URL: url})], n.Followed))
	})
}

// Exclude implements vcs.Settings. Bazaar has no such list, so only we and our plugin heed it.
func (r *Repository) Exclude(_ context.Context, dir string, paths []string) error {
	// Only this tool reads the list, and it does not look at a repository that a project merely lies in.
	if dir != "." {
		return nil
	}
	return r.editNotes(func(n *notes) { n.Excluded = slices.Sorted(slices.Values(paths)) })
}

// Guard implements vcs.Settings. Bazaar has no lock against deletion.
func (*Repository) Guard(context.Context, string, []vcs.HeldTree) error { return nil }

// Setting returns what `brz config` sets for a key in the branch or for the user, or "".
func (r *Repository) Setting(_ context.Context, key string) (string, error) {
	if value, err := r.branchSetting(key); value != "" || err != nil {
		return value, err
	}
	return configValue(userConfig(), key)
}

func (r *Repository) branchSetting(key string) (string, error) {
	root, dir := r.branchFiles()
	if dir == "" {
		return "", nil
	}
	if value, err := locationSetting(root, key); value != "" || err != nil {
		return value, err
	}
	return configValue(filepath.Join(dir, "branch.conf"), key)
}

// UseMergeDriver implements vcs.Settings, for the merges that Join makes. Breezy's own commands
// have no such setting: they need the plugin.
func (r *Repository) UseMergeDriver(_ context.Context, command string) error {
	return r.editNotes(func(n *notes) { n.MergeDriver = command })
}

// Relocated implements vcs.Settings. Relative locations become absolute, and a branch that has left
// its shared repository gets a copy of its history.
func (r *Repository) Relocated(ctx context.Context, oldDir string) error {
	if r.worksAnywhere() {
		return nil
	}
	return tell(ctx, r, "relocated", struct {
		OldDir string `json:"old_dir"`
	}{oldDir})
}

// worksAnywhere reports whether the tree has its own branch and repository, and names no location
// relative to itself.
func (r *Repository) worksAnywhere() bool {
	if r.referencedBranch() != "" || !files.Exists(r.control("repository")) {
		return false
	}
	for line := range strings.Lines(r.branchFile("branch.conf")) {
		key, value, _ := strings.Cut(line, "=")
		key, value = strings.TrimSpace(key), strings.Trim(value, " \t\r\n\"'")
		isLocation := strings.HasSuffix(key, "_location") || strings.HasSuffix(key, "_branch")
		if isLocation && value != "" && repourl.IsPath(value) && !filepath.IsAbs(value) {
			return false
		}
	}
	return true
}

// UseRemotes implements vcs.Settings. A branch has no remotes: our commands go by the URLs.
func (*Repository) UseRemotes(context.Context, vcs.Remotes, vcs.Remotes) error { return nil }
