package forges

import (
	"net/http"
	"time"
)

// gitHub answers as GitHub Enterprise Server. A repository's owner is its administrator, whose merges pass over the rules.
type gitHub struct{ *StandIn }

func (g gitHub) addRoutes() {
	rest := standInFace{g.locate, g.limitRate}
	const repository = " /api/v3/repos/{owner}/{name}"
	g.route(rest, "GET"+repository, g.getRepository)
	g.route(rest, "GET"+repository+"/branches/{branch...}", g.getBranch)
	g.route(rest, "GET"+repository+"/rules/branches/{branch...}", g.listRules, "page", "per_page")
	g.route(rest, "GET"+repository+"/compare/{range...}", g.compare, "page", "per_page")
	g.route(rest, "GET"+repository+"/commits/{commit}/check-runs", g.listCheckRuns, "page", "per_page")
	g.route(rest, "GET"+repository+"/commits/{commit}/status", g.listStatuses, "page", "per_page")
	g.route(rest, "GET"+repository+"/pulls", g.listPulls, "head", "state", "sort", "direction", "page", "per_page")
	g.route(rest, "POST"+repository+"/pulls", g.createPull)
	g.route(rest, "GET"+repository+"/pulls/{number}", g.getPull)
	g.route(rest, "PATCH"+repository+"/pulls/{number}", g.editPull)
	g.route(rest, "GET"+repository+"/pulls/{number}/reviews", g.listReviews, "page", "per_page")
	g.route(rest, "PUT"+repository+"/pulls/{number}/merge", g.mergePull)
	g.route(standInFace{func(*standInCall) bool { return true }, g.limitGraphQL}, "POST /api/graphql", g.graphQL)
}

func (g gitHub) locate(c *standInCall) bool {
	c.repository = g.repository(c.PathValue("owner") + "/" + c.PathValue("name"))
	isThere := c.repository != nil && c.repository.mayRead(c.user) && c.locatePull()
	if !isThere {
		c.refuse(http.StatusNotFound, "Not Found")
	}
	return isThere
}

func (gitHub) limitRate(c *standInCall, wait time.Duration) {
	c.setLimitHeaders("X-RateLimit-", wait)
	c.refuse(http.StatusForbidden, "API rate limit exceeded")
}

func (gitHub) refuseField(c *standInCall, field, code, message string) {
	type problem struct {
		Resource string `json:"resource"`
		Field    string `json:"field,omitempty"`
		Code     string `json:"code"`
		Message  string `json:"message,omitempty"`
	}
	c.answer(http.StatusUnprocessableEntity, struct {
		Message string    `json:"message"`
		Errors  []problem `json:"errors"`
	}{"Validation Failed", []problem{{"PullRequest", field, code, message}}})
}
