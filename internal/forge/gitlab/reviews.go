package gitlab

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

type approvals struct {
	// Left is missing in the editions that cannot require any.
	Left int        `json:"approvals_left"`
	By   []struct{} `json:"approved_by"`
}

type reviewer struct {
	State string `json:"state"`
}

func (c *client) readReview(ctx context.Context, m mergeRequest) (_ forge.Review, count int, _ error) {
	approved, err := api.Get[approvals](ctx, c.rest, c.requestPath(m.Number)+"/approvals")
	if err != nil {
		return "", 0, err
	}
	reviewers, err := api.All[reviewer](ctx, c.rest, c.requestPath(m.Number)+"/reviewers")
	switch count = len(approved.By); {
	case err != nil:
		return "", 0, err
	case m.DetailedStatus == "requested_changes", slices.Contains(reviewers, reviewer{State: "requested_changes"}):
		return forge.ChangesRequested, count, nil
	case m.DetailedStatus == "not_approved", approved.Left > 0:
		return forge.ReviewRequired, count, nil
	case count > 0:
		return forge.Approved, count, nil
	}
	return forge.Unreviewed, 0, nil
}
