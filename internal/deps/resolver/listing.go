package resolver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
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

func (r *Resolver) checkCompiler(wanted manifest.Ask) error {
	if wanted.Text == "" || !r.Compiler().Known() || wanted.Constraint.Allows(r.Compiler()) {
		return nil
	}
	return fmt.Errorf("has chplVersion %s, and the compiler is %s", wanted.Text, r.Compiler())
}

// identity leaves letter case out too: forges do, and names match in any.
func (r *Resolver) identity(url string) string {
	located, _ := r.Root.absolute(url)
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
	located, err := r.Root.absolute(base)
	if url == "" || err != nil {
		return "", err
	}
	return r.Remotes.Follow(ctx, base, located, url)
}
