package gitea

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/snapshot"
)

type pull struct {
	Number int               `json:"number"`
	URL    string            `json:"html_url"`
	State  forge.State       `json:"state"`
	Title  string            `json:"title"`
	Body   string            `json:"body"`
	Head   side              `json:"head"`
	Base   side              `json:"base"`
	Landed snapshot.Revision `json:"merge_commit_sha"`
	// IsDraft is missing on older servers.
	IsDraft  *bool `json:"draft"`
	IsMerged bool  `json:"merged"`
	// IsMergeable is false for a conflict, for a draft, and while the server is checking.
	IsMergeable bool              `json:"mergeable"`
	MergeBase   snapshot.Revision `json:"merge_base"`
	Updated     time.Time         `json:"updated_at"`
	Ended       time.Time         `json:"closed_at"`
}

type side struct {
	// Name outlasts the branch. It is empty for a head that was pushed to refs/for/.
	Name string `json:"label"`
	// Ref is the branch's name while there is one, and otherwise the pull request's own ref.
	Ref        string            `json:"ref"`
	Tip        snapshot.Revision `json:"sha"`
	Repository repository        `json:"repo"`
}

func (s side) hasBranch() bool { return s.Name != "" && s.Ref == s.Name }

func (s side) is(branch forge.Branch) bool {
	return s.Name != "" && s.Name == branch.Name && branch.IsIn(s.Repository.Name)
}

func (c *client) Get(ctx context.Context, number int) (*forge.PullRequest, error) {
	p, err := c.readPull(ctx, number)
	if err != nil {
		return nil, err
	}
	return c.convert(ctx, p)
}

func (c *client) readPull(ctx context.Context, number int) (pull, error) {
	return c.unlessNull(api.GetPart[pull](ctx, c.rest, c.path(""), c.pullPath(number), forge.ErrNoPullRequest))
}

// unlessNull catches the server's way to say that its git failed: success, and null for the pull request.
func (c *client) unlessNull(p pull, err error) (pull, error) {
	if err == nil && p.Number == 0 {
		err = refusal.New("the forge could not describe a pull request of "+c.address.Page(), "run the command again")
	}
	return p, err
}

func (c *client) convert(ctx context.Context, p pull) (*forge.PullRequest, error) {
	tip, err := c.tipOf(ctx, p)
	if err != nil {
		return nil, err
	}
	pr := &forge.PullRequest{
		Number: p.Number, URL: p.URL, State: p.State, Body: p.Body, IsDraft: p.isDraft(),
		Head: forge.Branch{Repository: p.Head.Repository.Name, Name: p.Head.Name}, Tip: tip, Base: p.Base.Name,
	}
	if _, pr.Title = p.splitTitle(); p.IsMerged {
		pr.State, pr.Landed = forge.Merged, p.Landed
	}
	return pr, nil
}

// tipOf trusts the head's commit only for an open pull request from a branch. It goes on following the branch after
// the end, and without a branch the server may take it from the fork's own pull request of that number.
func (c *client) tipOf(ctx context.Context, p pull) (snapshot.Revision, error) {
	type ref struct {
		Name   string `json:"ref"`
		Object struct {
			ID snapshot.Revision `json:"sha"`
		} `json:"object"`
	}
	if p.State == forge.Open && p.Head.hasBranch() {
		return p.Head.Tip, nil
	}
	name := c.address.HeadRef(p.Number)
	refs, err := api.Get[[]ref](ctx, c.rest, c.path("/git/"+name))
	if err != nil && !api.HasStatus(err, http.StatusNotFound) {
		return "", err
	}
	for _, found := range refs {
		if found.Name == name {
			return found.Object.ID, nil
		}
	}
	return p.Head.Tip, nil
}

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
	for page, err := range api.Pages[[]pull](ctx, c.rest, c.path("/pulls?state=open&"+longPages)) {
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
	for page, err := range api.Pages[[]pull](ctx, c.rest, c.path("/pulls?state=closed&sort=recentupdate&"+longPages)) {
		if err != nil {
			return nil, err
		}
		for _, p := range page {
			// The list is in order of update, and closing is an update, so none of the rest was closed later.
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
