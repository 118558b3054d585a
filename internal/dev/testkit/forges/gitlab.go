package forges

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
)

// gitLab answers as GitLab Premium.
//
// That has no setting for each style. Rules whose Styles have Rebase and lack MergeCommit make a project that only
// fast-forwards, and only then does the API rebase. RequiredChecks are the jobs of a pipeline that must succeed.
type gitLab struct{ *StandIn }

func (g gitLab) addRoutes() {
	rest := standInFace{g.locate, g.limitRate}
	const project = " /api/v4/projects/{project}"
	const request = project + "/merge_requests/{number}"
	g.route(rest, "GET"+project, g.getProject)
	g.route(rest, "GET"+project+"/repository/branches/{branch}", g.getBranch)
	g.route(rest, "GET"+project+"/repository/commits/{commit}/statuses", g.listJobs, "pipeline_id", "page", "per_page")
	g.route(rest, "GET"+project+"/merge_requests", g.listRequests, "source_branch", "source_project_id", "state", "order_by", "sort", "page", "per_page")
	g.route(rest, "POST"+project+"/merge_requests", g.createRequest)
	g.route(rest, "GET"+request, g.getRequest, "include_diverged_commits_count")
	g.route(rest, "PUT"+request, g.editRequest)
	g.route(rest, "GET"+request+"/approvals", g.getApprovals)
	g.route(rest, "GET"+request+"/reviewers", g.listReviewers, "page", "per_page")
	g.route(rest, "PUT"+request+"/merge", g.mergeRequest)
}

func (g gitLab) project(nameOrID string) *hostedRepository {
	if id, err := strconv.Atoi(nameOrID); err == nil && id > 0 && id <= len(g.repositories) {
		return g.repositories[id-1]
	}
	return g.repository(nameOrID)
}

func (g gitLab) locate(c *standInCall) bool {
	switch c.repository = g.project(c.PathValue("project")); {
	case c.repository == nil || !c.repository.mayRead(c.user):
		c.refuse(http.StatusNotFound, "404 Project Not Found")
	case !c.locatePull():
		c.refuse(http.StatusNotFound, "404 Not found")
	default:
		return true
	}
	return false
}

func (gitLab) limitRate(c *standInCall, wait time.Duration) {
	c.setLimitHeaders("RateLimit-", wait)
	c.w.Header().Set("Retry-After", strconv.Itoa(int(wait.Seconds())))
	http.Error(c.w, "Retry later", http.StatusTooManyRequests)
}

func (r *hostedRepository) gitLabMethod() string {
	switch {
	case r.rules.allows(forge.Rebase) && !r.rules.allows(forge.MergeCommit):
		return "ff"
	case r.rules.MustBeUpToDate:
		return "rebase_merge"
	}
	return "merge"
}

func (r *hostedRepository) gitLabSquashOption() string {
	switch {
	case !r.rules.allows(forge.Squash):
		return "never"
	case !r.rules.allows(forge.MergeCommit) && !r.rules.allows(forge.Rebase):
		return "always"
	case r.quirks.SquashesByDefault:
		return "default_on"
	}
	return "default_off"
}

func (gitLab) getProject(c *standInCall) {
	type basics struct {
		ID   int    `json:"id"`
		Name string `json:"path_with_namespace"`
	}
	r := c.repository
	if c.user == "" {
		c.answer(http.StatusOK, basics{r.id, r.name})
		return
	}
	c.answer(http.StatusOK, struct {
		basics
		Method          string `json:"merge_method"`
		Squash          string `json:"squash_option"`
		NeedsPipeline   bool   `json:"only_allow_merge_if_pipeline_succeeds"`
		NeedsResolving  bool   `json:"only_allow_merge_if_all_discussions_are_resolved"`
		DeletesBranches bool   `json:"remove_source_branch_after_merge"`
		Trains          bool   `json:"merge_trains_enabled"`
		MergedResults   bool   `json:"merge_pipelines_enabled"`
	}{
		basics{r.id, r.name}, r.gitLabMethod(), r.gitLabSquashOption(), len(r.rules.RequiredChecks) > 0,
		r.quirks.HasOpenThreads, r.rules.DeletesBranches, r.quirks.HasQueue, r.quirks.HasQueue,
	})
}

func (g gitLab) getBranch(c *standInCall) {
	r, branch := c.repository, c.PathValue("branch")
	if r.branches[branch] == "" {
		c.refuse(http.StatusNotFound, "404 Branch Not Found")
		return
	}
	c.answer(http.StatusOK, struct {
		CanPush bool `json:"can_push"`
	}{!r.protection(branch).IsProtected && (r.mayWrite(c.user) || slices.Contains(g.openBranches(r, c.user), branch))})
}
