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
)

// contents are what a candidate turns out to be, once its repository and manifests are read.
type contents struct {
	revision     vcs.Revision
	requirements []manifest.Requirement
	// known holds the URLs that the candidate's own project.cfg has, by the key of their name.
	known    map[string]string
	compiler manifest.Ask
	index    *newt.Index
	// isPartial is set when some manifest of an installed candidate may have been out of reach.
	isPartial bool
	warnings  []string
	// problem rules the candidate out.
	problem error
}

// A fileReader is a mirror or a checkout.
type fileReader interface {
	ReadFile(ctx context.Context, rev vcs.Revision, path string) ([]byte, error)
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
	for i := range found.requirements {
		need := &found.requirements[i]
		var err error
		need.URL, err = s.follow(ctx, c.url, need.URL)
		found.problem = cmp.Or(found.problem, err)
	}
	for key, url := range found.known {
		found.known[key], _ = s.follow(ctx, c.url, url)
	}
	return found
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
	var readers []fileReader
	if checkout := s.Root.Checkouts[c.of.record.Name]; checkout != nil && c.pin != "" {
		readers = append(readers, checkout)
	}
	if found.isPartial = err != nil; err == nil {
		if err := found.locate(ctx, c, repo); err != nil {
			return err
		}
		readers = append(readers, repo.mirror)
	}
	return found.readManifests(ctx, c, readers)
}

// locate settles the commit, and takes what repository.yml says of it.
func (found *contents) locate(ctx context.Context, c *candidate, repo *repository) error {
	now := c.offer
	if c.entry != nil {
		if now.commit = repo.tags[c.ref]; now.commit == "" && c.pin == "" {
			return c.entry.MissingTag(c.url, repo.tagNames())
		}
	} else if at := slices.IndexFunc(repo.offers, c.of.record.names); c.ref == "" && at >= 0 {
		now = repo.offers[at]
	}
	found.settleRevision(ctx, c, repo, now)
	if found.index = repo.index; repo.index == nil {
		return nil
	}
	if name := repo.index.Name; name != "" && manifest.Key(name) != manifest.Key(c.of.name) {
		found.warnings = append(found.warnings, fmt.Sprintf("%s calls itself %s in its %s", c.of.name, name, newt.IndexPath))
	}
	if now.ref == "" {
		found.isPartial = true
	}
	needs, err := repo.index.Requirements(now.ref)
	found.requirements = append(found.requirements, needs...)
	return err
}

func (found *contents) readManifests(ctx context.Context, c *candidate, readers []fileReader) error {
	hasAny := c.entry != nil || found.index != nil
	for _, kind := range kinds() {
		// A registry's entry stands for Mason.toml, and newt takes dependencies from repository.yml alone.
		if kind == (mason.Kind{}) && c.entry != nil || kind == (newt.Kind{}) && (found.index != nil || found.isPartial || c.isSpecial()) {
			continue
		}
		data, err := readFirst(ctx, readers, found.revision, kind.Path())
		if err != nil && !errors.Is(err, fs.ErrNotExist) && c.pin != "" {
			found.isPartial = true
			return nil
		}
		var m *manifest.Manifest
		if err == nil {
			m, err = kind.Parse(kind.Path(), data)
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
