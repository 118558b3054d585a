package bzr

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Ask implements vcs.Publisher. What it downloads must not pass for the user's work, so that is noted.
func (r *Repository) Ask(ctx context.Context, q vcs.Question) (vcs.Answer, error) {
	answer, err := transfer[vcs.Answer](ctx, r, q.Of.URL, "ask", struct {
		URL          string         `json:"url"`
		Follow       string         `json:"follow"`
		Revisions    []vcs.Revision `json:"revisions"`
		FollowedOnly bool           `json:"followed_only"`
	}{q.Of.URL, followed(q.Of), q.Revisions, q.FollowedOnly}, nil)
	if err != nil {
		return answer, err
	}
	return answer, r.editNotes(func(n *notes) { n.publish(answer.Tip) })
}

// Destination implements vcs.Publisher. It is the branch's push location, or else its parent.
func (r *Repository) Destination(ctx context.Context, rev vcs.Revision) (vcs.Destination, error) {
	usual, err := ask[usualPlaces](ctx, r, "locations", noArgs{})
	if err != nil {
		return vcs.Destination{}, err
	}
	switch holds, err := r.Contains(ctx, usual.Tip, rev); {
	case err != nil:
		return vcs.Destination{}, err
	case !holds:
		return vcs.Destination{}, vcs.ErrNoBranch
	case usual.Push == "":
		return vcs.Destination{}, refusal.New("the branch has nowhere to be pushed to", "name a place: "+vcs.At(r.dir, "brz config push_location=URL"))
	}
	url := r.sourceAt(usual.Push).URL
	return vcs.Destination{Tip: usual.Tip, Remote: usual.Push, URL: url, Name: repourl.Mask(url)}, nil
}

// Push implements vcs.Publisher. Tags go along, but for those that keep the user's commits. As with
// `brz push`, a branch on this machine has its tree updated.
func (r *Repository) Push(ctx context.Context, to vcs.Destination, lease bool) (vcs.Pushed, error) {
	place := r.sourceAt(to.Remote)
	n, err := r.readNotes()
	if err != nil {
		return vcs.Pushed{}, err
	}
	var replaceable vcs.Revision
	if lease {
		replaceable = n.Tips[sourceKey(place)]
	}
	upToDate, err := transfer[bool](ctx, r, place.URL, "push", struct {
		URL         string       `json:"url"`
		Follow      string       `json:"follow"`
		Tip         vcs.Revision `json:"tip"`
		Replaceable vcs.Revision `json:"replaceable"`
		DryRun      bool         `json:"dry_run"`
	}{place.URL, place.Branch, to.Tip, replaceable, to.DryRun}, nil)
	if rejected, ok := errors.AsType[*vcs.RejectedError](err); ok && rejected.Behind {
		rejected.ByHand = "brz merge " + refusal.Word(to.Name)
	}
	if err != nil || to.DryRun {
		return vcs.Pushed{UpToDate: upToDate}, err
	}
	if upToDate {
		return vcs.Pushed{UpToDate: true}, r.editNotes(func(n *notes) { n.publish(to.Tip) })
	}
	return vcs.Pushed{}, r.noteRemote(place, "", downloaded{Tip: to.Tip})
}
