package workspace

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// A smugglingCheck finds the repositories whose .git or .bzr a repository of the other system versions,
// even in part. Someone else then wrote its settings, its hooks and our state in it. The check looks
// at each directory once, so it is for a time in which no tree moves.
type smugglingCheck struct {
	systems vcs.Systems
	mu      sync.Mutex
	seen    map[search][]string
}

// A search is for the control directories of one system that the repository at dir versions.
type search struct {
	dir  string
	kind meta.VCS
}

func (e *Env) newSmugglingCheck() *smugglingCheck {
	return &smugglingCheck{systems: e.Systems, seen: map[search][]string{}}
}

func controlName(kind meta.VCS) string {
	if kind == meta.Bazaar {
		return ".bzr"
	}
	return ".git"
}

// smuggler returns the directory of the repository that smuggled repo, or "".
func (c *smugglingCheck) smuggler(ctx context.Context, repo vcs.Repository) string {
	for dir := range upwards(repo.Dir()) {
		for _, control := range c.versioned(ctx, search{dir, repo.Kind()}) {
			if isSameEntry(control, filepath.Join(repo.Dir(), controlName(repo.Kind()))) {
				return dir
			}
		}
	}
	return ""
}

func (c *smugglingCheck) versioned(ctx context.Context, s search) []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	controls, isKnown := c.seen[s]
	if isKnown {
		return controls
	}
	for _, system := range c.systems {
		// No system versions a control directory of its own kind.
		if system.Kind() == s.kind {
			continue
		}
		if holder, err := system.Open(s.dir); err == nil {
			// One that cannot be read has written nothing.
			entries, _ := holder.Versioned(ctx, ".")
			controls = append(controls, controlsAmong(s, entries)...)
		}
	}
	c.seen[s] = controls
	return controls
}

func controlsAmong(s search, entries map[string]vcs.Entry) []string {
	found := map[string]bool{}
	for file := range entries {
		for prefix := range relpath.Prefixes(file) {
			if vet.Within(prefix[strings.LastIndex(prefix, "/")+1:], controlName(s.kind)) {
				found[relpath.OnDisk(s.dir, prefix)] = true
			}
		}
	}
	return slices.Collect(maps.Keys(found))
}

// OpenUnlessSmuggled is OpenRepo, to which a repository that another one brought is none.
func (r *Reader) OpenUnlessSmuggled(ctx context.Context, dir string) (vcs.Repository, error) {
	repo, err := r.OpenRepo(dir)
	if repo == nil || r.smuggling.smuggler(ctx, repo) != "" {
		return nil, err
	}
	return repo, nil
}

// IsInSmuggled reports whether a repository on the way to place was brought by another one.
func (r *Reader) IsInSmuggled(ctx context.Context, place string) bool {
	for dir := range relpath.Parents(relpath.Below(place, r.RootPlace)) {
		if repo, _ := r.OpenRepo(relpath.OnDisk(r.Dir, dir)); repo != nil && r.smuggling.smuggler(ctx, repo) != "" {
			return true
		}
	}
	return false
}
