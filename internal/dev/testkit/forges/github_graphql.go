package forges

import (
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"
)

// gitHubWords are all that an operation may be made of. The stand-in parses none, and knows just two.
const gitHubWords = `query mutation String Int ID owner name number id input repository pullRequest reviewDecision
	isMergeQueueEnabled baseRef refUpdateRule requiresLinearHistory markPullRequestReadyForReview pullRequestId clientMutationId`

type gitHubData[Data any] struct {
	Data Data `json:"data"`
}

func (g gitHub) graphQL(c *standInCall) {
	var asked struct {
		Query     string `json:"query"`
		Variables struct {
			Owner  string `json:"owner"`
			Name   string `json:"name"`
			Number int    `json:"number"`
			ID     string `json:"id"`
		} `json:"variables"`
	}
	if !c.read(&asked) {
		return
	}
	for word := range strings.FieldsFuncSeq(asked.Query, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if !slices.Contains(strings.Fields(gitHubWords), word) {
			g.failGraphQL(c, "", "Field '"+word+"' doesn't exist")
			return
		}
	}
	given := asked.Variables
	if strings.HasPrefix(asked.Query, "mutation") {
		g.markReady(c, given.ID)
	} else if r := g.repository(given.Owner + "/" + given.Name); r != nil && r.mayRead(c.user) && r.pull(given.Number) != nil {
		g.showVerdict(c, r.pull(given.Number))
	} else {
		g.failGraphQL(c, "NOT_FOUND", "Could not resolve to a PullRequest")
	}
}

func (g gitHub) showVerdict(c *standInCall, p *hostedPull) {
	var answer gitHubData[struct {
		Repository struct {
			PullRequest struct {
				Decision *string `json:"reviewDecision"`
				HasQueue bool    `json:"isMergeQueueEnabled"`
				BaseRef  struct {
					Rule *struct{} `json:"refUpdateRule"`
				} `json:"baseRef"`
			} `json:"pullRequest"`
		} `json:"repository"`
	}]
	shown := &answer.Data.Repository.PullRequest
	shown.Decision, shown.HasQueue = standInNull(g.reviewDecision(p)), p.target.quirks.HasQueue
	c.answer(http.StatusOK, answer)
}

// reviewDecision is missing unless a branch's protection wants approvals.
func (gitHub) reviewDecision(p *hostedPull) string {
	switch _, objectors := p.verdicts(); {
	case p.target.protection(p.Base).Approvals == 0, p.target.quirks.UsesRulesets:
		return ""
	case len(objectors) > 0:
		return "CHANGES_REQUESTED"
	case p.missingApprovals() > 0:
		return "REVIEW_REQUIRED"
	}
	return "APPROVED"
}

func (g gitHub) markReady(c *standInCall, id string) {
	open := g.openPulls()
	switch i := slices.IndexFunc(open, func(p *hostedPull) bool { return g.nodeID(p) == id }); {
	case i < 0:
		g.failGraphQL(c, "NOT_FOUND", "Could not resolve to a node with the global id of '"+id+"'")
	case c.user != open[i].author && !open[i].target.mayWrite(c.user):
		g.failGraphQL(c, "FORBIDDEN", c.user+" does not have the permission to do that")
	default:
		open[i].IsDraft = false
		c.answer(http.StatusOK, gitHubData[struct {
			Payload struct {
				ID *string `json:"clientMutationId"`
			} `json:"markPullRequestReadyForReview"`
		}]{})
	}
}

func (g gitHub) limitGraphQL(c *standInCall, wait time.Duration) {
	c.setLimitHeaders("X-RateLimit-", wait)
	g.failGraphQL(c, "RATE_LIMITED", "API rate limit exceeded")
}

func (gitHub) failGraphQL(c *standInCall, kind, message string) {
	type problem struct {
		Type    string `json:"type,omitempty"`
		Message string `json:"message"`
	}
	c.answer(http.StatusOK, struct {
		Errors []problem `json:"errors"`
	}{[]problem{{kind, message}}})
}
