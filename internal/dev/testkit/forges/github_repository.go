package forges

import (
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
)

func (gitHub) getRepository(c *standInCall) {
	type permissions struct {
		Admin bool `json:"admin"`
		Push  bool `json:"push"`
		Pull  bool `json:"pull"`
	}
	var answer struct {
		FullName    string       `json:"full_name"`
		Archived    bool         `json:"archived"`
		Permissions *permissions `json:"permissions,omitempty"`
		Merge       *bool        `json:"allow_merge_commit,omitempty"`
		Squash      *bool        `json:"allow_squash_merge,omitempty"`
		Rebase      *bool        `json:"allow_rebase_merge,omitempty"`
	}
	r := c.repository
	if answer.FullName = r.name; c.user != "" {
		answer.Permissions = &permissions{c.user == r.owner(), r.mayWrite(c.user), true}
	}
	if r.mayWrite(c.user) {
		answer.Merge, answer.Squash, answer.Rebase = new(r.rules.allows(forge.MergeCommit)), new(r.rules.allows(forge.Squash)), new(r.rules.allows(forge.Rebase))
	}
	c.answer(http.StatusOK, answer)
}

func (gitHub) getBranch(c *standInCall) {
	var answer struct {
		Protection struct {
			Checks struct {
				Enforcement string   `json:"enforcement_level"`
				Contexts    []string `json:"contexts"`
			} `json:"required_status_checks"`
		} `json:"protection"`
	}
	if c.repository.branches[c.PathValue("branch")] == "" {
		c.refuse(http.StatusNotFound, "Branch not found")
		return
	}
	checks := &answer.Protection.Checks
	checks.Enforcement, checks.Contexts = "off", []string{}
	if required := c.repository.protection(c.PathValue("branch")).RequiredChecks; len(required) > 0 && !c.repository.quirks.UsesRulesets {
		checks.Enforcement, checks.Contexts = "non_admins", required
	}
	c.answer(http.StatusOK, answer)
}

func (gitHub) listRules(c *standInCall) {
	type check struct {
		Context string `json:"context"`
	}
	type parameters struct {
		Approvals int     `json:"required_approving_review_count,omitempty"`
		Checks    []check `json:"required_status_checks,omitempty"`
		IsStrict  bool    `json:"strict_required_status_checks_policy,omitempty"`
	}
	type rule struct {
		Type       string     `json:"type"`
		Parameters parameters `json:"parameters,omitzero"`
	}
	var listed []rule
	if rules := c.repository.protection(c.PathValue("branch")); rules.IsProtected && c.repository.quirks.UsesRulesets {
		checks := parameters{IsStrict: rules.MustBeUpToDate}
		for _, name := range rules.RequiredChecks {
			checks.Checks = append(checks.Checks, check{name})
		}
		listed = []rule{{Type: "deletion"}, {"pull_request", parameters{Approvals: rules.Approvals}}, {"required_status_checks", checks}}
	}
	if c.repository.quirks.HasQueue && c.repository.quirks.UsesRulesets {
		listed = append(listed, rule{Type: "merge_queue"})
	}
	c.answer(http.StatusOK, standInPage(c, listed))
}

func (g gitHub) compare(c *standInCall) {
	base, head, _ := strings.Cut(c.PathValue("range"), "...")
	behind, err := g.count(c.repository, base, head)
	if err != nil {
		c.refuse(http.StatusNotFound, "Not Found")
		return
	}
	c.answer(http.StatusOK, struct {
		BehindBy int `json:"behind_by"`
	}{behind})
}

func (g gitHub) listCheckRuns(c *standInCall) {
	type run struct {
		ID         int     `json:"id"`
		Name       string  `json:"name"`
		Status     string  `json:"status"`
		Conclusion *string `json:"conclusion"`
		URL        string  `json:"html_url"`
	}
	var runs []run
	reported := c.repository.checks[c.PathValue("commit")]
	for i, name := range slices.Backward(slices.Sorted(maps.Keys(reported))) {
		one := run{ID: i + 1, Name: name, Status: "in_progress", URL: g.url + "/checks/" + name}
		if reported[name] != forge.Pending {
			one.Status, one.Conclusion = "completed", new(commitStatus(reported[name]))
		}
		if !strings.Contains(name, "/") {
			runs = append(runs, one)
		}
	}
	c.answer(http.StatusOK, struct {
		Runs []run `json:"check_runs"`
	}{standInPage(c, runs)})
}

func (g gitHub) listStatuses(c *standInCall) {
	type status struct {
		Context string `json:"context"`
		State   string `json:"state"`
		URL     string `json:"target_url"`
	}
	var statuses []status
	reported := c.repository.checks[c.PathValue("commit")]
	for _, name := range slices.Sorted(maps.Keys(reported)) {
		if strings.Contains(name, "/") {
			statuses = append(statuses, status{name, commitStatus(reported[name]), g.url + "/checks/" + name})
		}
	}
	c.answer(http.StatusOK, struct {
		Statuses []status `json:"statuses"`
	}{standInPage(c, statuses)})
}
