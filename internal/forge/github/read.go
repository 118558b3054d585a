package github

import (
	"context"
	"net/url"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/snapshot"
)

type pull struct {
	Number   int       `json:"number"`
	NodeID   string    `json:"node_id"`
	URL      string    `json:"html_url"`
	State    string    `json:"state"`
	Title    string    `json:"title"`
	Body     string    `json:"body"`
	Draft    bool      `json:"draft"`
	Head     side      `json:"head"`
	Base     side      `json:"base"`
	ClosedAt time.Time `json:"closed_at"`
	MergedAt time.Time `json:"merged_at"`
	// MergeCommit is a trial merge until the pull request is merged.
	MergeCommit snapshot.Revision `json:"merge_commit_sha"`

	// A list lacks the rest. Mergeable is nil while GitHub works it out.
	Mergeable           *bool  `json:"mergeable"`
	MergeableState      string `json:"mergeable_state"`
	MaintainerCanModify bool   `json:"maintainer_can_modify"`
}

type side struct {
	Ref string            `json:"ref"`
	SHA snapshot.Revision `json:"sha"`
	// Repo is zero for a fork that was deleted.
	Repo struct {
		FullName string `json:"full_name"`
	} `json:"repo"`
}

func (p pull) isFromFork() bool { return p.Head.Repo != p.Base.Repo }

func (c *client) convert(p pull) *forge.PullRequest {
	pr := &forge.PullRequest{
		Number: p.Number, URL: p.URL, State: forge.Open, Title: p.Title, Body: p.Body, IsDraft: p.Draft,
		Head: forge.Branch{Repository: p.Head.Repo.FullName, Name: p.Head.Ref}, Tip: p.Head.SHA, Base: p.Base.Ref,
	}
	// The caller may know the repository by the name that it had before a renaming.
	if !p.isFromFork() {
		pr.Head.Repository = c.repository
	}
	if !p.MergedAt.IsZero() {
		pr.State, pr.Landed = forge.Merged, p.MergeCommit
	} else if p.State != "open" {
		pr.State = forge.Closed
	}
	return pr
}

func (c *client) readPull(ctx context.Context, number int) (pull, error) {
	return api.GetPart[pull](ctx, c.rest, c.path(""), c.pullPath(number), forge.ErrNoPullRequest)
}

func (c *client) Get(ctx context.Context, number int) (*forge.PullRequest, error) {
	got, err := c.readPull(ctx, number)
	if err != nil {
		return nil, err
	}
	return c.convert(got), nil
}

func (c *client) Find(ctx context.Context, head forge.Branch, orEnded bool) (*forge.PullRequest, error) {
	// GitHub ignores a filter with an empty part, and would list everything.
	if head.Repository == "" || head.Name == "" {
		return nil, forge.ErrNoPullRequest
	}
	query := url.Values{"head": {withOwner(head)}, "state": {"open"}, "sort": {"created"}, "direction": {"desc"}, "per_page": {"100"}}
	if orEnded {
		query.Set("state", "all")
	}
	pulls, err := api.All[pull](ctx, c.rest, c.path("/pulls?"+query.Encode()))
	if err != nil {
		return nil, err
	}
	var last *forge.PullRequest
	var lastEnd time.Time
	for _, p := range pulls {
		switch pr := c.convert(p); {
		case pr.Head.Name != head.Name || !pr.Head.IsIn(head.Repository):
			// One owner may have both the repository and forks of it.
		case pr.State == forge.Open:
			return pr, nil
		case last == nil || p.ClosedAt.After(lastEnd):
			last, lastEnd = pr, p.ClosedAt
		}
	}
	if last == nil {
		return nil, forge.ErrNoPullRequest
	}
	return last, nil
}

func withOwner(branch forge.Branch) string { return branch.Owner() + ":" + branch.Name }
