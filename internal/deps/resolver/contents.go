package resolver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// contents are what a candidate turns out to be, once its repository and manifests are read.
type contents struct {
	revision     vcs.Revision
	requirements []manifest.Requirement
	// known holds the URLs that the candidate's own project.cfg has, by the key of their name.
	known    map[string]string
	compiler manifest.Ask
	index    *newt.Index
	// suggested are the repositories that newt clones for it, whichever version others ask of them.
	suggested []manifest.Requirement
	// readers are the checkout and the mirror, as far as they are at hand. lacksMirror is set when the mirror is not.
	readers     []fileReader
	lacksMirror bool
	// packages is set once its pkg.yml files are read.
	packages *packageScan
	// isPartial is set when some manifest of an installed candidate may have been out of reach.
	isPartial bool
	warnings  []string
	// problem rules the candidate out.
	problem error
}

// A fileReader is a mirror or a checkout.
type fileReader interface {
	ReadFile(ctx context.Context, rev vcs.Revision, path string) ([]byte, error)
	ReadFiles(ctx context.Context, rev vcs.Revision, isWanted func(path string) bool) (map[string][]byte, error)
}

// read finds a candidate's commit and its manifests there. It changes nothing, so many may run at once.
func (s *session) read(ctx context.Context, c *candidate) *contents {
	found := &contents{revision: c.pin, known: map[string]string{}}
	if c.entry != nil && c.entry.Brick != nil {
		found.add(&c.entry.Brick.Manifest)
	}
	found.problem = s.readInto(ctx, c, found)
	if err := s.checkCompiler(found.compiler); err != nil && found.problem == nil {
		found.problem = fmt.Errorf("%s %w", c, err)
	}
	found.problem = cmp.Or(found.problem, s.followAll(ctx, c, found.requirements), s.followAll(ctx, c, found.suggested))
	for key, url := range found.known {
		found.known[key], _ = s.follow(ctx, c.url, url)
	}
	return found
}

// followAll turns the URLs in a candidate's files into those that the project should have.
func (s *session) followAll(ctx context.Context, c *candidate, needs []manifest.Requirement) (failed error) {
	for i := range needs {
		var err error
		needs[i].URL, err = s.follow(ctx, c.url, needs[i].URL)
		failed = cmp.Or(failed, err)
	}
	return failed
}

func (s *session) readInto(ctx context.Context, c *candidate, found *contents) error {
	if c.pin == "" && c.problem != nil {
		return c.problem
	}
	at := place{c.url, c.indexBranch, s.age()}
	if s.isFrozen(c.of.name) {
		at.age = mirrors.Cached
	}
	repo, err := s.repository(ctx, at)
	if err != nil && c.pin == "" {
		return err
	}
	if checkout, isGit := git.From(s.Root.Checkouts[c.of.record.Name]); isGit && c.pin != "" {
		found.readers = append(found.readers, checkout)
	}
	if c == c.of.installed && c.pin != "" {
		// What a pin depends on is pinned too, whatever the repository has said of it since.
		found.index = s.project.indexes[manifest.Key(c.of.name)]
	}
	if found.lacksMirror, found.isPartial = err != nil, err != nil; err == nil {
		if err := found.locate(c, repo); err != nil {
			return err
		}
		found.readers = append(found.readers, repo.mirror)
	}
	return found.readManifests(ctx, c)
}

// locate settles the commit, and takes what repository.yml says of it.
func (found *contents) locate(c *candidate, repo *repository) error {
	now := c.offer
	if c.entry != nil {
		if now.commit = repo.tags[c.ref]; now.commit == "" && c.pin == "" {
			return c.entry.MissingTag(c.url, repo.tagNames())
		}
	} else if at := slices.IndexFunc(repo.offers, c.of.record.names); c.ref == "" && at >= 0 {
		now = repo.offers[at]
	}
	if c.pin == "" {
		found.revision = now.commit
	}
	return found.readIndex(c, repo, now.ref)
}

func (found *contents) readManifests(ctx context.Context, c *candidate) error {
	hasAny := c.entry != nil || found.index != nil
	for _, kind := range kinds() {
		// A registry's entry stands for Mason.toml, and newt takes dependencies from repository.yml alone.
		if kind == (mason.Kind{}) && c.entry != nil || kind == (newt.Kind{}) && (found.index != nil || found.isPartial || c.isSpecial()) {
			continue
		}
		data, err := readFirst(ctx, found.readers, found.revision, kind.Path())
		if err != nil && !errors.Is(err, fs.ErrNotExist) && c.pin != "" {
			found.isPartial = true
			return nil
		}
		var m *manifest.Manifest
		if err == nil {
			m, err = manifest.Parse(kind, kind.Path(), data, found.importer(ctx))
		}
		if err == nil {
			found.add(m)
			hasAny = true
		} else if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, manifest.ErrForeign) {
			return err
		}
	}
	found.isPartial = c.pin != "" && (found.isPartial || !hasAny || c.lacksEntry())
	return nil
}

// readFirst reads from the first repository that has the revision.
func readFirst(ctx context.Context, readers []fileReader, rev vcs.Revision, file string) (data []byte, err error) {
	err = vcs.ErrUnknownRevision
	for _, reader := range readers {
		if data, err = reader.ReadFile(ctx, rev, file); err == nil || errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return data, err
}

func (found *contents) add(m *manifest.Manifest) {
	found.requirements = append(found.requirements, m.Requirements...)
	maps.Copy(found.known, m.Known)
	if m.Compiler.Text != "" {
		found.compiler = m.Compiler
	}
}
