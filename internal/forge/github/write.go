package github

import (
	"context"
	"net/http"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

type newPull struct {
	Title string `json:"title"`
	Body  string `json:"body"`
	Head  string `json:"head"`
	// HeadRepo tells a fork from another repository of the same owner.
	HeadRepo            string `json:"head_repo,omitempty"`
	Base                string `json:"base"`
	Draft               bool   `json:"draft"`
	MaintainerCanModify bool   `json:"maintainer_can_modify"`
}

func (c *client) Create(ctx context.Context, proposal forge.Proposal) (*forge.PullRequest, error) {
	wanted := newPull{Title: proposal.Title, Body: proposal.Body, Head: proposal.Head.Name, Base: proposal.Base, Draft: proposal.IsDraft}
	if !proposal.Head.IsIn(c.repository) {
		wanted.Head, wanted.HeadRepo, wanted.MaintainerCanModify = withOwner(proposal.Head), proposal.Head.Repository, true
	}
	made, err := api.Send[pull](ctx, c.rest, http.MethodPost, c.path("/pulls"), wanted)
	// An organization's fork cannot be opened to maintainers, nor can that of another user.
	if api.Says(err, http.StatusUnprocessableEntity, "Fork collab") {
		wanted.MaintainerCanModify = false
		made, err = api.Send[pull](ctx, c.rest, http.MethodPost, c.path("/pulls"), wanted)
	}
	if err != nil {
		return nil, err
	}
	return c.convert(made), nil
}

func (c *client) Edit(ctx context.Context, pr *forge.PullRequest, edit forge.Edit) error {
	type change struct {
		Title *string `json:"title,omitempty"`
		Body  *string `json:"body,omitempty"`
	}
	if edit.Title != nil || edit.Body != nil {
		if _, err := api.Send[api.Nothing](ctx, c.rest, http.MethodPatch, c.pullPath(pr.Number), change{edit.Title, edit.Body}); err != nil {
			return err
		}
	}
	if edit.Ready {
		return c.endDraft(ctx, pr.Number)
	}
	return nil
}
