package bzr

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// habits are where Breezy's own pull and push would go from a branch with that tip.
type habits struct {
	Tip        vcs.Revision
	Pull, Push string
}

// sourceAt turns a location of Breezy's, which may name a colocated branch, into a Source.
func (r *Repository) sourceAt(location string) vcs.Source {
	location, branch, _ := strings.Cut(location, ",branch=")
	return vcs.Source{URL: absoluteLocation(r.dir, location), Branch: unescape(strings.TrimSuffix(branch, "/"))}
}

// FetchUpstream implements vcs.Puller. It is the parent branch or, for a checkout, the branch that
// `brz update` follows.
func (r *Repository) FetchUpstream(ctx context.Context, peek bool) (vcs.Upstream, error) {
	usual, err := ask[habits](ctx, r, "locations", noArgs{})
	if err != nil {
		return vcs.Upstream{}, err
	}
	if usual.Pull == "" {
		return vcs.Upstream{}, refusal.New("the branch has no parent to pull from", "name one: brz config parent_location=URL")
	}
	from := r.sourceAt(usual.Pull)
	upstream := vcs.Upstream{Name: repourl.Mask(from.URL), Mode: vcs.ByMerge}
	if peek {
		answer, err := r.Ask(ctx, vcs.Question{Of: from})
		upstream.Tip = answer.Tip
		return upstream, err
	}
	upstream.Tip, err = r.Fetch(ctx, from, "")
	return upstream, err
}

// Reconcile implements vcs.Puller. It always merges, as Bazaar's users do.
func (r *Repository) Reconcile(ctx context.Context, c vcs.Reconciliation) (vcs.Revision, bool, error) {
	sides, err := r.sidesOf(ctx, c)
	if err != nil {
		return "", false, err
	}
	same := func(a, b []byte) bool { return (a == nil) == (b == nil) && bytes.Equal(a, b) }
	settled := map[string][]byte{}
	if !same(sides.Base, sides.This) && !same(sides.Base, sides.Other) && !same(sides.This, sides.Other) {
		if settled[c.File], err = c.Settle(sides, false); err != nil {
			return "", false, err
		}
	}
	merged, err := r.merge(ctx, c.Tip, c.Other, c.Message, settled)
	return merged, false, err
}

func (r *Repository) sidesOf(ctx context.Context, c vcs.Reconciliation) (vcs.Sides, error) {
	base, failures := r.CommonAncestor(ctx, c.Tip, c.Other)
	read := func(rev vcs.Revision) []byte {
		data, err := r.ReadFile(ctx, rev, c.File)
		if !errors.Is(err, fs.ErrNotExist) {
			failures = errors.Join(failures, err)
		}
		return data
	}
	sides := vcs.Sides{Base: read(base), This: read(c.Tip), Other: read(c.Other)}
	return sides, failures
}
