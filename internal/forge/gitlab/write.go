package gitlab

import (
	"context"
	"net/http"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

type newRequest struct {
	Title              string `json:"title"`
	Description        string `json:"description"`
	SourceBranch       string `json:"source_branch"`
	TargetBranch       string `json:"target_branch"`
	Target             int64  `json:"target_project_id"`
	AllowCollaboration bool   `json:"allow_collaboration,omitempty"`
	// DeletesBranch repeats the project's setting, which is only the default of the form on GitLab's page.
	DeletesBranch bool `json:"remove_source_branch,omitempty"`
}

func (c *client) Create(ctx context.Context, proposal forge.Proposal) (*forge.PullRequest, error) {
	target, err := c.readProject(ctx, c.repository)
	if err != nil {
		return nil, err
	}
	wanted := newRequest{
		Title: titled(proposal.Title, proposal.IsDraft), Description: escapeActions(proposal.Body),
		SourceBranch: proposal.Head.Name, TargetBranch: proposal.Base, Target: target.ID,
		AllowCollaboration: !proposal.Head.IsIn(c.repository), DeletesBranch: target.DeletesBranches,
	}
	// It is asked of the project that has the branch, though it then belongs to the target.
	made, err := api.Send[mergeRequest](ctx, c.rest, http.MethodPost, pathByName(proposal.Head.Repository)+"/merge_requests", wanted)
	if err != nil {
		return nil, err
	}
	return made.convert(proposal.Head.Repository), nil
}

type change struct {
	Title       *string `json:"title,omitempty"`
	Description *string `json:"description,omitempty"`
	Squash      *bool   `json:"squash,omitempty"`
}

func (c *client) Edit(ctx context.Context, pr *forge.PullRequest, edit forge.Edit) error {
	var wanted change
	if edit.Body != nil {
		wanted.Description = new(escapeActions(*edit.Body))
	}
	if edit.Title != nil || edit.Ready {
		// One field holds both the title and the mark of a draft, and either may have changed since pr was read.
		now, err := c.readRequest(ctx, pr.Number, "")
		if err != nil {
			return err
		}
		if edit.Title != nil {
			wanted.Title = new(titled(*edit.Title, now.Draft && !edit.Ready))
		} else if now.Draft {
			wanted.Title = new(titled(now.Title, false))
		}
	}
	if wanted == (change{}) {
		return nil
	}
	return c.update(ctx, pr.Number, wanted)
}

func (c *client) update(ctx context.Context, number int, wanted change) error {
	_, err := api.Send[api.Nothing](ctx, c.rest, http.MethodPut, c.requestPath(number), wanted)
	return err
}
