package resolver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/ryppl"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// unversioned is the version of a repository that has no tag and no METADATA to say otherwise.
const unversioned = "0.0"

// A repository is the versions that one URL offers.
type repository struct {
	place
	identity       string
	mirror         *git.Mirror
	tags, branches map[string]vcs.Revision
	offers         []offer
	// index is nil if there is no repository.yml that can be read, and indexErr then says why.
	index          *newt.Index
	indexErr       error
	hasBrokenIndex bool
}

func (r *Resolver) repository(ctx context.Context, at place) (*repository, error) {
	return r.repositories.Get(at, func() (*repository, error) {
		location, err := r.locate(at.url)
		if err = cmp.Or(err, vet.URL(location)); err != nil {
			return nil, err
		}
		mirror, err := r.Remotes.Open(ctx, location, at.age)
		if err != nil {
			return nil, err
		}
		repo := &repository{place: at, identity: r.identity(at.url), mirror: mirror, tags: mirror.Tags(), branches: mirror.Branches()}
		repo.index, repo.indexErr = repo.readIndex(ctx)
		repo.offers = slices.Concat(repo.indexed(ctx), repo.tagged())
		if len(repo.offers) == 0 {
			repo.offers = repo.tip(ctx)
		}
		// Of two for one version the indexed stays, or else the more exact: 1.0.0 and not 1.
		slices.SortStableFunc(repo.offers, func(a, b offer) int { return version.Compare(b.version, a.version) })
		repo.offers = slices.CompactFunc(repo.offers, func(a, b offer) bool { return a.version.Equal(b.version) })
		return repo, nil
	})
}

func (repo *repository) readIndex(ctx context.Context) (*newt.Index, error) {
	branch := repo.indexBranch
	if branch == "" && repo.branches[newt.IndexBranch] != "" {
		branch = newt.IndexBranch
	}
	branch = cmp.Or(branch, repo.mirror.DefaultBranch())
	missing := refusal.New(fmt.Sprintf("%s has no %s on its branch %s", repo.url, newt.IndexPath, vet.Quote(branch)),
		"ask for a branch, a tag or a commit instead, as REF-commit")
	if repo.branches[branch] == "" {
		return nil, missing
	}
	data, err := repo.mirror.ReadFile(ctx, repo.branches[branch], newt.IndexPath)
	var index *newt.Index
	if err == nil {
		index, err = newt.ParseIndex(newt.IndexPath, data)
	}
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, manifest.ErrForeign) {
		return nil, missing
	}
	if repo.hasBrokenIndex = err != nil; err != nil {
		return nil, err
	}
	return index, nil
}

func (repo *repository) indexed(ctx context.Context) (offers []offer) {
	if repo.index == nil {
		return nil
	}
	for _, release := range repo.index.Releases {
		o := repo.at(release.Ref)
		if o.commit == "" && isHex(release.Ref) {
			o = repo.revision(ctx, release.Ref)
		}
		o.label, o.version, o.isIndexed = release.Version.String(), release.Version, true
		offers = append(offers, o)
	}
	return offers
}

func isHex(text string) bool { return text != "" && strings.Trim(text, "0123456789abcdefABCDEF") == "" }

func (repo *repository) tagged() (offers []offer) {
	longestFirst := func(a, b string) int { return cmp.Or(cmp.Compare(len(b), len(a)), strings.Compare(a, b)) }
	for _, tag := range slices.SortedFunc(maps.Keys(repo.tags), longestFirst) {
		// A bare number is more likely a date or a build than a version.
		if v, err := version.Parse(tag); err == nil && (strings.Contains(tag, ".") || v.String() != tag) {
			o := repo.at(tag)
			o.label, o.version = v.String(), v
			offers = append(offers, o)
		}
	}
	return offers
}

// tip offers the default branch, at the version that its METADATA gives.
func (repo *repository) tip(ctx context.Context) []offer {
	o := repo.at(manifest.DefaultRef)
	if o.commit == "" {
		return nil
	}
	kind := ryppl.Kind{}
	data, _ := repo.mirror.ReadFile(ctx, o.commit, kind.Path())
	if m, err := kind.Parse(kind.Path(), data); err == nil {
		o.version, _ = version.Parse(m.Version)
	}
	if !o.version.Known() {
		o.version, _ = version.Parse(unversioned)
	}
	o.label = o.version.String()
	return []offer{o}
}

// at offers a tag or a branch.
func (repo *repository) at(ref string) offer {
	o := offer{label: manifest.RevisionAsk(ref).Text, url: repo.url, identity: repo.identity, indexBranch: repo.indexBranch, ref: ref}
	if ref = repo.shortName(ref); ref == manifest.DefaultRef {
		ref = repo.mirror.DefaultBranch()
	} else if o.commit = repo.tags[ref]; o.commit != "" {
		return o
	}
	if o.commit = repo.branches[ref]; o.commit != "" {
		if o.isBranch = true; ref != repo.mirror.DefaultBranch() {
			o.sideBranch = ref
		}
	} else if last := newt.LastCandidate(ref, repo.tagNames()); last != "" {
		o.commit, o.note = repo.tags[last], fmt.Sprintf("there is no tag %s yet, so %s stands in for it", ref, last)
	} else {
		o.problem = fmt.Errorf("%s has no tag or branch %s", repo.url, vet.Quote(ref))
	}
	return o
}

// shortName takes off what a ref may start with in one of newt's clones.
func (repo *repository) shortName(ref string) string {
	for _, prefix := range []string{"tags/", "origin/", "heads/"} {
		if short, ok := strings.CutPrefix(ref, prefix); ok && repo.tags[ref]+repo.branches[ref] == "" {
			return short
		}
	}
	return ref
}

// revision offers a tag, a branch or a commit.
func (repo *repository) revision(ctx context.Context, ref string) offer {
	o := repo.at(ref)
	if o.problem == nil || repo.age == mirrors.Cached {
		return o
	}
	if o.commit, o.problem = repo.mirror.Resolve(ctx, ref); errors.Is(o.problem, vcs.ErrUnknownRevision) {
		o.problem = fmt.Errorf("%s has no commit, tag or branch %s", repo.url, vet.Quote(ref))
	}
	return o
}

func (repo *repository) tagNames() []string { return slices.Collect(maps.Keys(repo.tags)) }
