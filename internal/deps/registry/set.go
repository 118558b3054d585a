package registry

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Set is a list of registries. The first that has a name owns it. Its methods may be called in parallel.
type Set struct {
	Sources []Source
	Remotes *mirrors.Pool

	catalogs parallel.Memo[catalogKey, *Catalog]
}

type catalogKey struct {
	location string
	age      mirrors.Age
}

// A Package is what a registry knows of a name: its entries, newest first, or else only its URL.
type Package struct {
	Name     string
	Registry Source
	Entries  []Entry
	URL      string
}

// Lookup finds a package. The error is an *UnknownError if no registry has it.
func (s *Set) Lookup(ctx context.Context, name string, age mirrors.Age) (*Package, error) {
	unknown := &UnknownError{Name: name, isSearchable: len(s.withEntries()) > 0}
	var names []string
	for _, source := range s.Sources {
		found, asked, err := s.ask(ctx, source, name, age)
		if found != nil || err != nil {
			return found, err
		}
		unknown.asked = append(unknown.asked, asked)
	}
	for _, source := range s.withEntries() {
		if catalog, err := s.catalog(ctx, source, age); err == nil {
			names = append(names, catalog.Names()...)
		}
	}
	unknown.meant = spelling.Nearest(name, names)
	return nil, unknown
}

// ask returns the package if one registry has it, and else says where it looked.
func (s *Set) ask(ctx context.Context, source Source, name string, age mirrors.Age) (found *Package, asked string, err error) {
	if !source.IsTemplate() {
		catalog, err := s.catalog(ctx, source, age)
		if err != nil {
			return nil, "", err
		}
		return catalog.find(source, name), source.Name, nil
	}
	location := strings.ReplaceAll(source.Location, placeholder, name)
	if err := vet.URL(location); err != nil {
		return nil, "", err
	}
	_, err = s.Remotes.Open(ctx, location, age)
	// A forge asks for a password rather than admit that a repository does not exist.
	if failed, ok := errors.AsType[*vcs.NetworkError](err); ok && (failed.Failure == vcs.Refused || failed.Failure == vcs.Denied) {
		reason, _, _ := strings.Cut(failed.Reason, "\n")
		return nil, fmt.Sprintf("%s (%s)", location, reason), nil
	}
	if err != nil {
		return nil, "", err
	}
	return &Package{Name: name, Registry: source, URL: strings.ReplaceAll(source.URL, placeholder, name)}, "", nil
}

// withEntries leaves out the registries that are only a URL.
func (s *Set) withEntries() []Source {
	return slices.DeleteFunc(slices.Clone(s.Sources), Source.IsTemplate)
}

// Entries is Lookup among the registries that hold entries and can be read. It may return nil.
func (s *Set) Entries(ctx context.Context, name string, age mirrors.Age) *Package {
	for _, source := range s.withEntries() {
		if catalog, err := s.catalog(ctx, source, age); err == nil && catalog.spelling(name) != "" {
			return catalog.find(source, name)
		}
	}
	return nil
}

// Search returns, by name, the packages whose name or description holds text, in any letter case.
func (s *Set) Search(ctx context.Context, text string) ([]*Package, error) {
	if len(s.withEntries()) == 0 {
		return nil, refusal.New("there is no registry of entries to search", "name one with --registry URL, or for good: git config --global scmproj.registry URL")
	}
	var found []*Package
	owned := map[string]bool{}
	for _, source := range s.withEntries() {
		catalog, err := s.catalog(ctx, source, mirrors.Recent)
		if err != nil {
			return nil, err
		}
		for _, name := range catalog.Names() {
			if owned[manifest.Key(name)] {
				continue
			}
			owned[manifest.Key(name)] = true
			p := catalog.find(source, name)
			if newest, ok := p.Newest(); ok && strings.Contains(manifest.Key(name+"\n"+newest.Brick.Description), manifest.Key(text)) {
				found = append(found, p)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b *Package) int { return strings.Compare(manifest.Key(a.Name), manifest.Key(b.Name)) })
	return found, nil
}

// Newest returns the newest entry that is not broken.
func (p *Package) Newest() (Entry, bool) {
	at := slices.IndexFunc(p.Entries, func(e Entry) bool { return e.Brick != nil })
	if at < 0 {
		return Entry{}, false
	}
	return p.Entries[at], true
}

// catalog reads a registry of entries: a directory as it is, and a repository at its default branch.
func (s *Set) catalog(ctx context.Context, source Source, age mirrors.Age) (*Catalog, error) {
	return s.catalogs.Get(catalogKey{source.Location, age}, func() (*Catalog, error) {
		if isPlainDirectory(source.Location) {
			return catalogAt(source.Location)
		}
		files, err := s.Published(ctx, source, age)
		return CatalogOf(files), err
	})
}

// Published returns the entries on the default branch of a registry's repository, by path.
func (s *Set) Published(ctx context.Context, source Source, age mirrors.Age) (map[string][]byte, error) {
	if err := vet.URL(source.Location); err != nil {
		return nil, err
	}
	mirror, err := s.Remotes.Open(ctx, source.Location, age)
	if next := unreachable.For(err); next != "" {
		return nil, refusal.New(fmt.Sprintf("the registry %s: %v", source.Name, err), next)
	}
	if err != nil {
		return nil, err
	}
	tip := mirror.Branches()[mirror.DefaultBranch()]
	if tip == "" {
		return map[string][]byte{}, nil
	}
	return mirror.ReadTree(ctx, tip, isEntry)
}

var unreachable = vcs.Advice{
	vcs.Refused: "check where the registry is given: --registry, [registry] in project.cfg, scmproj.registry or MASON_REGISTRY",
	vcs.Offline: vcs.GoOnline + " once: after that the registry works offline",
}

// isPlainDirectory reports whether location is a directory, and not a bare repository.
func isPlainDirectory(location string) bool {
	info, err := os.Stat(location)
	if !repourl.IsPath(location) || err != nil || !info.IsDir() {
		return false
	}
	_, headErr := os.Stat(filepath.Join(location, "HEAD"))
	_, objectsErr := os.Stat(filepath.Join(location, "objects"))
	return headErr != nil || objectsErr != nil
}
