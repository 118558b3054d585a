package resolver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A place is a repository, as the project names it, and how to look at it.
type place struct {
	url, indexBranch string
	age              mirrors.Age
}

// A query asks what versions a name has. With no URL it goes to the registries, and then to fallback.
type query struct {
	place
	name, fallback string
	// mayBeRegistered lets a registry that lists the URL under that name say what its versions are.
	mayBeRegistered bool
	isBrick         bool
}

// A listing is the answer to a query.
type listing struct {
	// registry is the one that has entries for the name, if any, and name is its spelling.
	registry, name string
	offers         []offer
	// repository is nil when the offers are a registry's entries.
	repository *repository
	// identities are those of the repositories that the offers lie in.
	identities []string
}

// An offer is one version in one repository.
type offer struct {
	label   string
	version version.Version
	// url is as project.cfg should have it. identity is the same for all URLs of one repository.
	url, identity, indexBranch string
	// ref is the name that the manifests use. commit is what it stands for, if that is known yet.
	ref    string
	commit vcs.Revision
	// isBranch is set for a ref that is meant to move, and isIndexed for a version in repository.yml.
	isBranch, isIndexed bool
	// sideBranch is ref, if that is a branch other than the default one.
	sideBranch string
	entry      *registry.Entry
	note       string
	problem    error
}

// isSpecial reports whether the offer is no release, and so only for those who ask for it.
func (o offer) isSpecial() bool {
	return o.problem == nil && !o.version.Known() || o.isIndexed && newt.IsTrunk(o.version)
}

func (o offer) compiler() manifest.Ask {
	if o.entry == nil || o.entry.Brick == nil {
		return manifest.Ask{}
	}
	return o.entry.Brick.Compiler
}

// preference puts releases before pre-releases, those before the rest, and the newest first.
func preference(a, b offer) int {
	class := func(o offer) int {
		switch {
		case o.isSpecial():
			return 2
		case o.version.IsPrerelease():
			return 1
		default:
			return 0
		}
	}
	return cmp.Or(cmp.Compare(class(a), class(b)), version.Compare(b.version, a.version))
}

func (r *Resolver) checkCompiler(wanted manifest.Ask) error {
	if wanted.Text == "" || !r.Compiler().Known() || wanted.Constraint.Allows(r.Compiler()) {
		return nil
	}
	return fmt.Errorf("has chplVersion %s, and the compiler is %s", wanted.Text, r.Compiler())
}

// identity leaves letter case out too: forges do, and names match in any.
func (r *Resolver) identity(url string) string {
	located, _ := mirrors.Locate(r.Root.Dir, r.Root.Origin, url)
	return strings.ToLower(repourl.Identity(located))
}

// list answers a query. The listing is empty, and never nil, when there is an error.
func (r *Resolver) list(ctx context.Context, q query) (*listing, error) {
	return r.listings.Get(q, func() (*listing, error) {
		registries := r.registriesFor(q.isBrick)
		if q.url != "" {
			return r.listURL(ctx, q, registries)
		}
		found, err := registries.Lookup(ctx, q.name, min(q.age, mirrors.Recent))
		if _, isUnknown := errors.AsType[*registry.UnknownError](err); isUnknown && q.fallback != "" {
			found, err = &registry.Package{URL: q.fallback}, nil
		}
		if err != nil {
			return &listing{}, err
		}
		if q.url = found.URL; q.url == "" {
			return r.listEntries(ctx, found), nil
		}
		return r.listRepository(ctx, q.place)
	})
}

func (r *Resolver) listURL(ctx context.Context, q query, registries *registry.Set) (*listing, error) {
	if q.mayBeRegistered {
		if found := registries.Entries(ctx, q.name, min(q.age, mirrors.Recent)); found != nil {
			if listed := r.listEntries(ctx, found); slices.Contains(listed.identities, r.identity(q.url)) {
				return listed, nil
			}
		}
	}
	return r.listRepository(ctx, q.place)
}

func (r *Resolver) listRepository(ctx context.Context, at place) (*listing, error) {
	listed := &listing{identities: []string{r.identity(at.url)}}
	repo, err := r.repository(ctx, at)
	if err == nil {
		listed.offers, listed.repository = repo.offers, repo
	}
	return listed, err
}

func (r *Resolver) listEntries(ctx context.Context, found *registry.Package) *listing {
	listed := &listing{registry: found.Registry.Name, name: found.Name}
	for _, entry := range found.Entries {
		if !entry.Version.Known() {
			continue
		}
		o := offer{label: entry.Version.String(), version: entry.Version, ref: entry.Tag(), entry: &entry, problem: entry.Problem}
		if entry.Problem == nil {
			o.url, o.problem = r.follow(ctx, found.Registry.URL, entry.Brick.Source)
		}
		if o.problem == nil {
			o.identity = r.identity(o.url)
		}
		if !slices.Contains(listed.identities, o.identity) {
			listed.identities = append(listed.identities, o.identity)
		}
		listed.offers = append(listed.offers, o)
	}
	return listed
}

// follow returns, as the project should write it, a URL from a file in the repository at base.
func (r *Resolver) follow(ctx context.Context, base, url string) (string, error) {
	located, err := mirrors.Locate(r.Root.Dir, r.Root.Origin, base)
	if url == "" || err != nil {
		return "", err
	}
	return r.Remotes.Follow(ctx, base, located, url)
}
