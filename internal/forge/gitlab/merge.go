package gitlab

import (
	"context"
	"fmt"
	"net/http"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/snapshot"
)

func (c *client) Merge(ctx context.Context, pr *forge.PullRequest, style forge.Style) error {
	// GitLab enforces its other rules itself. But it would silently use the project's own style, and bypass a merge train.
	target, err := c.readProject(ctx, c.repository)
	switch {
	case err != nil:
		return err
	case !slices.Contains(target.styles(), style):
		return refusal.New("it cannot be merged: the style "+string(style)+" is not allowed", "see "+pr.URL)
	case target.usesTrain():
		return refusal.New("it cannot be merged: "+trainObstacle(pr.Base), "see "+pr.URL)
	}
	now, err := c.readRequest(ctx, pr.Number, "")
	if err != nil {
		return err
	}
	if now.isOpen() && now.SHA == pr.Tip && now.isUndecided() {
		return forge.ErrNotYet
	}
	// A merge can turn squashing on, but it ignores a false.
	if now.isOpen() && now.Squash && style != forge.Squash {
		if err := c.update(ctx, pr.Number, change{Squash: new(false)}); err != nil {
			return err
		}
	}
	type order struct {
		SHA    snapshot.Revision `json:"sha"`
		Squash bool              `json:"squash"`
	}
	_, err = api.Send[api.Nothing](ctx, c.rest, http.MethodPut, c.requestPath(pr.Number)+"/merge", order{pr.Tip, style == forge.Squash})
	if api.HasStatus(err, http.StatusMethodNotAllowed, http.StatusNotAcceptable, http.StatusUnprocessableEntity) {
		return c.explainRefusal(ctx, pr, err)
	}
	return err
}

// explainRefusal looks up the reason, of which the answer to a merge says nothing.
func (c *client) explainRefusal(ctx context.Context, pr *forge.PullRequest, refused error) error {
	now, err := c.readRequest(ctx, pr.Number, "")
	switch {
	case err != nil || !now.isOpen():
		return refused
	case now.SHA != pr.Tip:
		return fmt.Errorf("its head has moved to %s: %w", now.SHA, refused)
	case now.isUndecided():
		return fmt.Errorf("%w: %w", forge.ErrNotYet, refused)
	// With 422, GitLab has tried to merge and failed, as when a hook refuses.
	case now.DetailedStatus == "mergeable" && api.HasStatus(refused, http.StatusMethodNotAllowed):
		return fmt.Errorf("%w: %w", forge.ErrNotYet, refused)
	case now.DetailedStatus == "mergeable" || now.DetailedStatus == "":
		return refused
	}
	return fmt.Errorf("its merge status is %s: %w", now.DetailedStatus, refused)
}
