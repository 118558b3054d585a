package gitea

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// endedPages bounds the search among ended pull requests, because the server cannot pick them by their head.
const endedPages = 4

func (c *client) Find(ctx context.Context, head forge.Branch, orEnded bool) (*forge.PullRequest, error) {
	found, err := c.newestOpen(ctx, head)
	if err == nil && found == nil && orEnded {
		found, err = c.lastEnded(ctx, head)
	}
	if err != nil || found == nil {
		return nil, cmp.Or(err, forge.ErrNoPullRequest)
	}
	// A list has the head's commit from a ref that may lag behind a push.
	return c.Get(ctx, found.Number)
}

func (c *client) newestOpen(ctx context.Context, head forge.Branch) (*pull, error) {
	for page, err := range api.Pages[[]pull](ctx, c.api, c.repository+"/pulls?state=open&"+longPages) {
		if err != nil {
			return nil, err
		}
		for _, p := range page {
			if p.Head.is(head) {
				return &p, nil
			}
		}
	}
	return nil, nil
}

func (c *client) lastEnded(ctx context.Context, head forge.Branch) (last *pull, _ error) {
	read := 0
	for page, err := range api.Pages[[]pull](ctx, c.api, c.repository+"/pulls?state=closed&sort=recentupdate&"+longPages) {
		if err != nil {
			return nil, err
		}
		for _, p := range page {
			// To end one is to update it, so none of the rest can have ended later.
			if last != nil && p.Updated.Before(last.Ended) {
				return last, nil
			}
			if p.Head.is(head) && (last == nil || cmp.Or(p.Ended.Compare(last.Ended), p.Number-last.Number) > 0) {
				last = &p
			}
		}
		if read++; read == endedPages {
			break
		}
	}
	return last, nil
}
