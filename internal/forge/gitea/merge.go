package gitea

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/snapshot"
)

// grace is how long a merge may go on after an interrupt. The server kills its git when the client goes away, which
// can leave the base moved and the pull request open.
const grace = 10 * time.Second

func (c *client) Merge(ctx context.Context, pr *forge.PullRequest, style forge.Style) error {
	type merge struct {
		Method string            `json:"Do"`
		Tip    snapshot.Revision `json:"head_commit_id"`
	}
	if pr.Tip == "" {
		// The server would merge whatever is there.
		return fmt.Errorf("the forge did not say which commit %s is at", pr.URL)
	}
	settings, err := api.Get[repository](ctx, c.rest, c.path(""))
	if err != nil {
		return err
	}
	lasting, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	defer cancel(nil)
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { cancel(context.Cause(ctx)) }) })()
	// A style that is not allowed is for the server to refuse.
	request := merge{Method: cmp.Or(settings.method(style), string(style)), Tip: pr.Tip}
	_, err = api.Send[api.Nothing](lasting, c.rest, http.MethodPost, c.pullPath(pr.Number)+"/merge", request)
	if c.isWorthRetrying(ctx, pr, err) {
		return fmt.Errorf("%w: %w", forge.ErrNotYet, err)
	}
	return err
}

// isWorthRetrying goes by the words, because the same two statuses serve for all refusals.
func (c *client) isWorthRetrying(ctx context.Context, pr *forge.PullRequest, refused error) bool {
	switch {
	case api.Says(refused, http.StatusConflict, "push out of date"), api.Says(refused, http.StatusConflict, "cannot lock ref"):
		// The base moved during the merge.
		return true
	case api.Says(refused, http.StatusMethodNotAllowed, "behind the base"):
		// The server counts the missing commits some time after a push.
		isBehind, err := c.isBehind(ctx, pr)
		return err == nil && !isBehind
	}
	// It says this while it checks for a conflict, and also once it has found one.
	return api.Says(refused, http.StatusMethodNotAllowed, "try again later")
}
