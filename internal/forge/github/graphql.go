package github

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge/api"
)

const verdictQuery = `query($owner: String!, $name: String!, $number: Int!) {
  repository(owner: $owner, name: $name) {
    pullRequest(number: $number) { reviewDecision isMergeQueueEnabled baseRef { refUpdateRule { requiresLinearHistory } } }
  }
}`

const readyMutation = `mutation($id: ID!) { markPullRequestReadyForReview(input: {pullRequestId: $id}) { clientMutationId } }`

type operation struct {
	Query     string    `json:"query"`
	Variables variables `json:"variables"`
}

type variables struct {
	Owner  string `json:"owner,omitempty"`
	Name   string `json:"name,omitempty"`
	Number int    `json:"number,omitempty"`
	ID     string `json:"id,omitempty"`
}

// A verdict holds the facts that the REST API lacks, or shows only to an administrator.
type verdict struct {
	ReviewDecision      string `json:"reviewDecision"`
	IsMergeQueueEnabled bool   `json:"isMergeQueueEnabled"`
	BaseRef             struct {
		RefUpdateRule struct {
			RequiresLinearHistory bool `json:"requiresLinearHistory"`
		} `json:"refUpdateRule"`
	} `json:"baseRef"`
}

func (c *client) readVerdict(ctx context.Context, number int) (verdict, error) {
	type answer struct {
		Data struct {
			Repository struct {
				PullRequest verdict `json:"pullRequest"`
			} `json:"repository"`
		} `json:"data"`
	}
	owner, name, _ := strings.Cut(c.repository, "/")
	got, err := api.Send[answer](ctx, c.graphQL, http.MethodPost, "/graphql", operation{verdictQuery, variables{Owner: owner, Name: name, Number: number}})
	return got.Data.Repository.PullRequest, err
}

func (c *client) endDraft(ctx context.Context, number int) error {
	now, err := c.readPull(ctx, number)
	if err != nil || !now.Draft {
		return err
	}
	_, err = api.Send[api.Nothing](ctx, c.graphQL, http.MethodPost, "/graphql", operation{readyMutation, variables{ID: now.NodeID}})
	return err
}

// statusIn returns the status that REST would have given for the first error of an answer.
func statusIn(body []byte) int {
	var answer struct {
		Errors []struct {
			Type string `json:"type"`
		} `json:"errors"`
	}
	if json.Unmarshal(body, &answer) != nil || len(answer.Errors) == 0 {
		return http.StatusOK
	}
	switch answer.Errors[0].Type {
	case "RATE_LIMITED", "RATE_LIMIT":
		return http.StatusTooManyRequests
	case "NOT_FOUND":
		return http.StatusNotFound
	case "FORBIDDEN", "INSUFFICIENT_SCOPES":
		return http.StatusForbidden
	case "INTERNAL", "SERVICE_UNAVAILABLE":
		return http.StatusServiceUnavailable
	}
	return http.StatusUnprocessableEntity
}
