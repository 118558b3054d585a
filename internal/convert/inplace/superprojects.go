package inplace

import (
	"context"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// superprojects reads each repository's index and settings once for all of its submodules. It serves a single plan.
type superprojects struct {
	byDir sync.Map
}

type superproject struct {
	settings func() (func(key string) string, error)
	gitlinks func() (gitlinks, error)
}

// gitlinks are those of an index.
type gitlinks struct {
	isAt map[string]bool
	// storedAs holds their paths, by the name under which the repository keeps their git directories.
	storedAs map[string][]string
}

func (s *superprojects) of(ctx context.Context, root *git.Repository) *superproject {
	known, _ := s.byDir.LoadOrStore(root.Dir(), &superproject{
		settings: sync.OnceValues(func() (func(string) string, error) {
			config, err := root.OwnSettings(ctx)
			return config.Getter(), err
		}),
		gitlinks: sync.OnceValues(func() (gitlinks, error) { return readGitlinks(ctx, root) }),
	})
	super, _ := known.(*superproject)
	return super
}

func readGitlinks(ctx context.Context, root *git.Repository) (gitlinks, error) {
	staged, err := root.Staged(ctx)
	links := gitlinks{isAt: map[string]bool{}, storedAs: map[string][]string{}}
	for path, entry := range staged {
		if entry.IsGitlink() {
			name := root.StoredAs(path)
			links.isAt[path], links.storedAs[name] = true, append(links.storedAs[name], path)
		}
	}
	return links, err
}

// findGitlink reports whether the index has a submodule at the path, and whether it has one of that name elsewhere.
func (s *superproject) findGitlink(path, name string) (isThere, isElsewhere bool, err error) {
	links, err := s.gitlinks()
	return links.isAt[path], slices.ContainsFunc(links.storedAs[name], func(other string) bool { return other != path }), err
}
