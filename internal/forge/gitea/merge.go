package gitea

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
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
	settings, err := api.Get[repository](ctx, c.api, c.repository)
	if err != nil {
		return err
	}
	lasting, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	defer cancel(nil)
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { cancel(context.Cause(ctx)) }) })()
	// A style that is not allowed is for the server to refuse.
	request := merge{Method: cmp.Or(settings.method(style), string(style)), Tip: pr.Tip}
	_, err = api.Send[api.Nothing](lasting, c.api, http.MethodPost, c.pullPath(pr.Number)+"/merge", request)
	if refused, ok := errors.AsType[*api.Error](err); ok && c.mayPass(ctx, pr, refused) {
		return fmt.Errorf("%w: %w", forge.ErrNotYet, err)
	}
	return err
}

// mayPass goes by the words, because the same two statuses serve for all refusals.
func (c *client) mayPass(ctx context.Context, pr *forge.PullRequest, refused *api.Error) bool {
	says := func(words string) bool { return strings.Contains(strings.ToLower(refused.Message), words) }
	switch {
	case refused.Status == http.StatusConflict:
		// The base moved during the merge.
		return says("push out of date") || says("cannot lock ref")
	case refused.Status != http.StatusMethodNotAllowed:
		return false
	case says("behind the base"):
		// The server counts the missing commits some time after a push.
		isBehind, err := c.isBehind(ctx, pr)
		return err == nil && !isBehind
	}
	// It says this while it checks for a conflict, and also once it has found one.
	return says("try again later")
}
