package resolver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// edited reads the root's manifests, and makes the changes to them that a request asks for.
func (r *Resolver) edited(ctx context.Context, request Request) (*project, error) {
	p, err := r.readProject(ctx)
	if err != nil {
		return nil, err
	}
	if p.isOldFormat {
		return nil, refusal.New("versions need a project.cfg in format v2", "convert it: git scmproj migrate")
	}
	for _, want := range request.Get {
		if err := r.get(ctx, p, want); err != nil {
			return nil, err
		}
	}
	for _, name := range request.Remove {
		if err := p.remove(name); err != nil {
			return nil, err
		}
	}
	return p, r.raise(ctx, p, request)
}

func (r *Resolver) get(ctx context.Context, p *project, want Want) error {
	if err := errors.Join(manifest.CheckName(want.Name), vet.URL(want.URL)); err != nil {
		return err
	}
	home, old := p.requirer(want.Name)
	if home != nil && want.Version == "" && want.URL == "" {
		return nil
	}
	rec := p.recordOf(want.Name)
	if home != nil {
		// A guess may have passed what the root asked for before, but not what it asks for now.
		rec.guessedPast = slices.DeleteFunc(rec.guessedPast, func(requirer string) bool { return requirer == home.title() })
	}
	// What the user asks for now beats what Mason.lock has.
	rec.followsLock = false
	home = cmp.Or(home, p.manifests[0])
	if want.URL != "" {
		p.urls[manifest.Key(want.Name)] = want.URL
	}
	if want.Version == "" && old.Name != "" {
		want.Version = old.Text
	}
	need := manifest.Requirement{Name: want.Name, URL: want.URL}
	if home.kind == (mason.Kind{}) {
		need.Style, want.Version = manifest.Minimum, masonVersion(want)
	}
	listed, listErr := r.list(ctx, r.newSession(p, Request{}, everywhere).queryFor(need, nil))
	need.Name = cmp.Or(old.Name, rec.Name, listed.name, want.Name)
	var err error
	if need.Ask, err = home.kind.ParseAsk(want.Version); errors.Is(err, manifest.ErrNeedsVersion) {
		need.Ask, err = r.askForNewest(home, need.Name, listed, listErr)
	}
	if err = cmp.Or(err, need.Check()); err != nil {
		return err
	}
	if err = home.require(need); errors.Is(err, manifest.ErrNeedsURL) {
		if len(listed.offers) == 0 {
			return cmp.Or(listErr, errNoVersions(need.Name))
		}
		need.URL = listed.offers[0].url
		err = home.require(need)
	}
	return err
}

// masonVersion makes a git dependency of one with a URL, since Mason takes versions only from a registry.
func masonVersion(want Want) string {
	if want.URL == "" {
		return want.Version
	}
	if _, err := version.ParseTriple(want.Version); err == nil {
		return manifest.RevisionAsk("v" + want.Version).Text
	}
	return cmp.Or(want.Version, manifest.RevisionAsk(manifest.DefaultRef).Text)
}

// askForNewest fills in the version for a manifest that cannot leave it open.
func (r *Resolver) askForNewest(home *rootManifest, name string, listed *listing, listErr error) (manifest.Ask, error) {
	if listErr != nil {
		return manifest.Ask{}, listErr
	}
	for _, o := range slices.SortedStableFunc(slices.Values(listed.offers), preference) {
		ask, err := home.kind.ParseAsk(o.label)
		if err == nil && o.problem == nil && r.checkCompiler(o.compiler()) == nil && (o.isIndexed || home.kind != newt.Kind{}) {
			return ask, nil
		}
	}
	if len(listed.offers) > 0 && r.checkCompiler(listed.offers[0].compiler()) != nil {
		return manifest.Ask{}, fmt.Errorf("no version of %s suits the compiler: %s %w", name, listed.offers[0].label, r.checkCompiler(listed.offers[0].compiler()))
	}
	return manifest.Ask{}, errNoVersions(name)
}

func errNoVersions(name string) error {
	return refusal.New(name+" offers no version", "ask for a branch, a tag or a commit: git scmproj get "+refusal.Word(name+"@REF-commit"))
}

func (p *project) remove(name string) error {
	home, need := p.requirer(name)
	if home == nil {
		return errNotRequired(p, name)
	}
	for ; home != nil; home, need = p.requirer(name) {
		label := cmp.Or(need.At.File, home.label)
		data, err := home.kind.Drop(label, home.textAt(label).data, need.Name)
		if err == nil {
			err = home.apply(label, data, name, false)
		}
		if err != nil {
			return err
		}
	}
	// With no requirer the component would pass for one that the user wrote, and would stay with its URL.
	if rec := p.recordOf(name); len(rec.RequiredBy) == 0 {
		rec.RequiredBy = []string{p.own().title()}
	}
	return nil
}

func errNotRequired(p *project, name string) error {
	rec := p.recordOf(name)
	if len(rec.RequiredBy) == 0 {
		return fmt.Errorf("the project does not require %s", vet.Quote(name))
	}
	return refusal.New(fmt.Sprintf("the project does not require %s itself: it is there for %s", rec.Name, refusal.List(rec.RequiredBy)),
		"it goes when nothing needs it; see what does: git scmproj why "+refusal.Word(rec.Name))
}

// raise moves the versions in Mason.toml up within their major. Mason takes the version that was
// asked for, so nothing else would bring a newer one.
func (r *Resolver) raise(ctx context.Context, p *project, request Request) error {
	home := p.manifestOf(mason.Kind{})
	if home == nil {
		return nil
	}
	s := r.newSession(p, request, everywhere)
	for _, need := range home.Requirements {
		if need.Style != manifest.Minimum || !s.updates(need.Name) {
			continue
		}
		// If the versions cannot be listed, the solver says so, with the chain.
		listed, _ := r.list(ctx, s.queryFor(need, nil))
		raised := need
		for _, o := range listed.offers {
			v, err := version.ParseTriple(o.label)
			if err == nil && raised.Constraint.Allows(v) && o.problem == nil && r.checkCompiler(o.compiler()) == nil {
				raised.Ask = manifest.MinimumAsk(v)
			}
		}
		if raised.Text == need.Text {
			continue
		}
		if err := home.require(raised); err != nil {
			return err
		}
	}
	return nil
}
