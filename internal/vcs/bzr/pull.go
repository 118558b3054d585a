package bzr

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// usualPlaces are where Breezy's own pull and push would go from a branch with that tip.
type usualPlaces struct {
	Tip        vcs.Revision
	Pull, Push string
}

// FetchUpstream implements vcs.Puller. It is the parent branch or, for a checkout, the branch that
// `brz update` follows.
func (r *Repository) FetchUpstream(ctx context.Context, p vcs.Pull) (vcs.Upstream, error) {
	if p.From != (vcs.RemoteBranch{}) || p.Mode.Rebases() {
		return vcs.Upstream{}, refusal.New("it is a Bazaar branch, which is only ever merged with its parent", "do that: git scmproj pull")
	}
	usual, err := ask[usualPlaces](ctx, r, "locations", noArgs{})
	if err != nil {
		return vcs.Upstream{}, err
	}
	if usual.Pull == "" {
		return vcs.Upstream{}, refusal.New("the branch has no parent to pull from", "name one: "+vcs.At(r.dir, "brz config parent_location=URL"))
	}
	from := r.sourceAt(usual.Pull)
	upstream := vcs.Upstream{Name: repourl.Mask(from.URL), Mode: vcs.ByMerge}
	if p.Peek {
		answer, err := r.Ask(ctx, vcs.Question{Of: from})
		upstream.Tip = answer.Tip
		return upstream, err
	}
	upstream.Tip, err = r.Fetch(ctx, from, "")
	return upstream, err
}
