package gitea

import (
	"context"
	"net/http"
	"strings"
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
	return s.Name != "" && s.Name == branch.Name && strings.EqualFold(s.Repository.Name, branch.Repository)
}

func (c *client) Get(ctx context.Context, number int) (*forge.PullRequest, error) {
	p, err := c.read(ctx, number)
	if api.HasStatus(err, http.StatusNotFound) {
		// The answer is the same for a repository that is not there.
		if _, err = api.Get[repository](ctx, c.api, c.repository); err == nil {
			err = forge.ErrNoPullRequest
		}
	}
	if err != nil {
		return nil, err
	}
	return c.convert(ctx, p)
}

func (c *client) read(ctx context.Context, number int) (pull, error) {
	return c.unlessNull(api.Get[pull](ctx, c.api, c.pullPath(number)))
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
	refs, err := api.Get[[]ref](ctx, c.api, c.repository+"/git/"+name)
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
