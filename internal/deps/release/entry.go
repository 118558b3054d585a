package release

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/textdiff"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// An Entry is a version's file in a registry, and the branch that offers it.
type Entry struct {
	Registry string `json:"registry"`
	Branch   string `json:"branch"`
	Path     string `json:"path"`
	// ServerSaid is the answer to the push, which on a forge says how to ask for a review.
	ServerSaid string `json:"serverSaid"`

	data     []byte
	mirror   *git.Mirror
	isPushed bool
}

// Offer adds to the plan an entry for a registry, if that meets the registry's rules.
func (p *Plan) Offer(ctx context.Context, set *registry.Set, source registry.Source) error {
	if source.IsTemplate() {
		return refusal.New("the registry "+source.URL+" holds no entries: the tag alone publishes a version", "leave --registry out")
	}
	published, err := set.Published(ctx, source, mirrors.Fresh)
	if err != nil {
		return err
	}
	base := registry.CatalogOf(published)
	e := &Entry{Registry: source.Location, Branch: "release/" + p.Name + "-" + p.Version, Path: base.Path(p.Name, p.number)}
	if e.data, err = p.entryText(ctx, whereServed(ctx, set.Remotes.Git, e.Registry)); err != nil {
		return err
	}
	if published[e.Path] != nil {
		return refusal.New(fmt.Sprintf("the registry has %s %s already", p.Name, p.Version), "a published entry stays what it was; release another version")
	}
	if err := e.check(published, base); err != nil {
		return err
	}
	if e.mirror, err = set.Remotes.Open(ctx, source.Location, mirrors.Fresh); err != nil {
		return err
	}
	if tip := e.mirror.Branches()[e.Branch]; tip != "" {
		offered, _ := e.mirror.ReadFile(ctx, tip, e.Path)
		if e.isPushed = bytes.Equal(offered, e.data); !e.isPushed {
			return refusal.New("the registry has a branch "+e.Branch+" already, with another entry",
				"if it is yours to replace: git push "+refusal.Word(e.Registry)+" --delete "+refusal.Word(e.Branch))
		}
	}
	p.Entry, p.Diffs = e, append(p.Diffs, textdiff.Unified(e.Path, nil, e.data))
	return nil
}

func (p *Plan) entryText(ctx context.Context, registryURL string) ([]byte, error) {
	if err := manifest.CheckName(p.Name); err != nil || strings.ContainsAny(p.Name, `/ ~^:?*\`) {
		return nil, cmp.Or(err, fmt.Errorf("a registry cannot hold the name %q", p.Name))
	}
	source, file := repourl.WithoutLogin(p.absoluteOrigin()), mason.Kind{}.Path()
	data, err := p.read(ctx, file)
	if err != nil {
		return nil, err
	}
	brick, err := mason.ParseBrick(file, data)
	if err != nil {
		return nil, err
	}
	if err := checkNothingLocal(registryURL, source, brick); err != nil {
		return nil, err
	}
	switch {
	case data == nil:
		return mason.NewEntry(p.Name, p.Version, source), nil
	case brick.Source == "":
		return mason.WithSource(file, data, source)
	case repourl.Same(brick.Source, source):
		return data, nil
	}
	// The tag goes to the origin, so another source must have it already.
	if tags, _ := p.library.Git.RemoteTags(ctx, brick.Source); tags[p.Tag] == "" {
		return nil, refusal.New(fmt.Sprintf("%s gives the source %s, which has no tag %s: the tag would go to %s", file, brick.Source, p.Tag, source),
			"release from a clone of the source, or change source in "+file)
	}
	return data, nil
}

// check holds the entry to the registry's rules. What is wrong with other entries is not its concern.
func (e *Entry) check(published map[string][]byte, base *registry.Catalog) error {
	proposed := maps.Clone(published)
	proposed[e.Path] = e.data
	verdict := registry.Check{Catalog: registry.CatalogOf(proposed), Base: base}.Run()
	faults := slices.DeleteFunc(verdict.Faults, func(fault refusal.Reason) bool { return !strings.HasPrefix(fault.Subject, e.Path) })
	if len(faults) == 0 {
		return nil
	}
	refused := &refusal.Error{Summary: "nothing was released: the registry would refuse the entry", Reasons: faults}
	if len(verdict.Acceptable) > 0 {
		refused.Next = "if the package has moved, first have source changed in its newest entry; the registry's reviewer can accept that with --allow " +
			refusal.Word(verdict.Acceptable[0].Name)
	}
	return refused
}

func (p *Plan) pushEntry(ctx context.Context) (err error) {
	e := p.Entry
	if e == nil || e.isPushed {
		return nil
	}
	e.ServerSaid, err = e.mirror.Propose(ctx, git.Proposal{
		Branch: e.Branch, Path: e.Path, Data: e.data, Message: "Add " + p.Name + " " + p.Version, Author: p.library.Repo,
	})
	_, isRejected := errors.AsType[*vcs.RejectedError](err)
	if isRejected || vcs.FailedAs(err, vcs.Refused, vcs.Denied, vcs.Offline) {
		p.advice = "the tag is pushed; if you may not push to the registry, fork it, then: git scmproj release " + p.Version + " --registry FORK"
	}
	return err
}
