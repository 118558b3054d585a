package update

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// targetLanded limits the request to the pins that have become other commits on their branch, at any depth.
func (u *updater) targetLanded(ctx context.Context, request *engine.Request) error {
	named := workspace.NewNamed(workspace.IDs(u.named))
	chosen := slices.DeleteFunc(slices.Clone(u.survey.Components), func(c *workspace.Component) bool {
		return c.WantedBy != workspace.BySnapshot || !named.Has(c.ID) && (c.Skipped || len(u.named) > 0 && !named.Covers(c.ID))
	})
	revisions := u.survey.RevisionReader(request.Selection)
	defer revisions.Close()
	type landing struct {
		landedAs vcs.Revision
		err      error
	}
	var reasons []refusal.Reason
	request.Only = nil
	was := map[workspace.ID]vcs.Revision{}
	for i, found := range workspace.AskRemotes(ctx, u.w, chosen, pathOf, func(c *workspace.Component) (found landing) {
		found.landedAs, found.err = u.findLanded(ctx, revisions, c)
		return found
	}) {
		if c := chosen[i]; found.err != nil {
			reasons = append(reasons, refusal.Because(c.Path, found.err))
		} else if found.landedAs != "" {
			u.targets[c.ID], was[c.ID] = engine.Target{Revision: string(found.landedAs), Pin: true}, c.Pin
			request.Only = append(request.Only, c.ID)
		}
	}
	if len(reasons) > 0 {
		return &refusal.Error{Summary: refusal.NothingChanged + refusal.Count(len(reasons), "pin") + " cannot be traced", Reasons: reasons}
	}
	request.FilesOnly = len(request.Only) == 0
	request.Target = func(c *workspace.Component) engine.Target {
		// The subproject that lists it may have moved too, to a commit that has another pin for it.
		if c.Pin != was[c.ID] {
			return engine.Target{}
		}
		return u.targets[c.ID]
	}
	return nil
}

// findLanded returns the commit that a component's pin became, or "" if it is on its branch or has not landed.
func (u *updater) findLanded(ctx context.Context, revisions *workspace.RevisionReader, c *workspace.Component) (vcs.Revision, error) {
	repo, _, err := revisions.Find(ctx, c, string(c.Pin))
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return "", refusal.New(c.Pin.Short()+" is neither here nor on its remote, so what it became cannot be told",
			"ask its author to run this command; or pin the tip of its branch: git scmproj update "+u.w.PathWord(c.Path))
	}
	if err != nil {
		return "", err
	}
	if err := u.w.CheckURL(ctx, c); err != nil {
		return "", err
	}
	answer, err := vcs.PublisherOf(repo).Ask(ctx, vcs.Question{Of: c.Source, Revisions: []vcs.Revision{c.Pin}, FollowedOnly: true})
	if err != nil || answer.Reached[c.Pin] || answer.Tip == "" {
		return "", err
	}
	landedAs, err := integrate.LandedAs(ctx, repo, c.Pin, answer.Tip)
	if landedAs == "" && err == nil {
		u.w.Warn(c.Path + ": its pin, " + c.Pin.Short() + ", has not landed on its branch, and stays")
	}
	if landedAs != "" {
		// Fetch the branch, or the checkout would not see that it holds the commit, and would detach HEAD.
		_, err = repo.Fetch(ctx, c.Source, "")
	}
	return landedAs, err
}
