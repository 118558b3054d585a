package gitea

import (
	"cmp"
	"context"
	"net/http"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

type change struct {
	Title             string  `json:"title,omitempty"`
	Body              *string `json:"body,omitempty"`
	AllowsMaintainers bool    `json:"allow_maintainer_edit,omitempty"`
}

func (c *client) Create(ctx context.Context, proposal forge.Proposal) (*forge.PullRequest, error) {
	type opening struct {
		Head  string `json:"head"`
		Base  string `json:"base"`
		Title string `json:"title"`
		Body  string `json:"body"`
	}
	request := opening{Head: proposal.Head.Name, Base: proposal.Base, Title: proposal.Title, Body: proposal.Body}
	if proposal.IsDraft {
		request.Title = draftPrefix + request.Title
	}
	isFork := !proposal.Head.IsIn(c.address.Repository)
	if isFork {
		// A fork is named by its owner alone, so the server would take this repository's own branch of that name.
		owner := proposal.Head.Owner()
		if prefixIn(c.address.Repository, owner+"/") != "" {
			return nil, refusal.New("the forge's API cannot open a pull request from "+proposal.Head.Repository+", which has the same owner as "+c.address.Repository,
				"push the branch to "+c.address.Repository+", or open the pull request at "+c.address.Page())
		}
		request.Head = owner + ":" + request.Head
	}
	p, err := c.unlessNull(api.Send[pull](ctx, c.rest, http.MethodPost, c.path("/pulls"), request))
	if err != nil {
		return nil, err
	}
	if isFork {
		// Only an edit can set this, and only by a user who may push to the fork.
		_, err := api.Send[api.Nothing](ctx, c.rest, http.MethodPatch, c.pullPath(p.Number), change{AllowsMaintainers: true})
		if err != nil && !api.HasStatus(err, http.StatusForbidden) {
			return nil, err
		}
	}
	return c.convert(ctx, p)
}

func (c *client) Edit(ctx context.Context, pr *forge.PullRequest, edit forge.Edit) error {
	request := change{Body: edit.Body}
	if edit.Title != nil || edit.Ready {
		// The title and the draft are one text there, so the part that stays is read anew.
		now, err := c.readPull(ctx, pr.Number)
		if err != nil {
			return err
		}
		request.Title = now.titleAfter(edit)
	}
	if request == (change{}) && !edit.Ready {
		return nil
	}
	edited, err := api.Send[pull](ctx, c.rest, http.MethodPatch, c.pullPath(pr.Number), request)
	if err == nil && edit.Ready && edited.isDraft() {
		return refusal.New(pr.URL+" is still a draft, because of how its title begins", "change the title on that page")
	}
	return err
}

func (p pull) titleAfter(edit forge.Edit) string {
	prefixes, title := p.splitTitle()
	if edit.Title != nil {
		title = *edit.Title
	}
	if p.isDraft() && !edit.Ready {
		return cmp.Or(prefixes, draftPrefix) + title
	}
	return title
}
