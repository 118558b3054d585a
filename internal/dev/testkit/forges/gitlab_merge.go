package forges

import (
	"net/http"

	"github.com/scmproj/git-scmproj/internal/forge"
)

// detailedStatus names only the first reason against a merge.
func (g gitLab) detailedStatus(p *hostedPull, isKnown bool) string {
	_, objectors := p.verdicts()
	pipeline := "success"
	if len(p.target.rules.RequiredChecks) > 0 {
		pipeline = g.pipeline(p, string(p.Tip)).Status
	}
	switch {
	case p.State != forge.Open:
		return "not_open"
	case !isKnown:
		return "checking"
	case p.ahead == 0:
		return "commits_status"
	case p.IsDraft:
		return "draft_status"
	case p.hasConflicts:
		return "conflict"
	case pipeline == "running":
		return "ci_still_running"
	case pipeline != "success":
		return "ci_must_pass"
	case p.target.quirks.HasOpenThreads:
		return "discussions_not_resolved"
	case len(objectors) > 0:
		return "requested_changes"
	case p.missingApprovals() > 0:
		return "not_approved"
	case p.behind > 0 && p.target.gitLabMethod() != "merge":
		return "need_rebase"
	}
	return "mergeable"
}

func (g gitLab) mergeRequest(c *standInCall) {
	p := c.pull
	wanted := struct {
		SHA    string `json:"sha"`
		Squash bool   `json:"squash"`
	}{SHA: string(p.Tip)}
	switch {
	case !c.read(&wanted):
	case !p.target.mayWrite(c.user):
		c.refuse(http.StatusUnauthorized, "401 Unauthorized")
	case g.detailedStatus(p, p.ask()) != "mergeable":
		c.refuse(http.StatusMethodNotAllowed, "405 Method Not Allowed")
	case wanted.SHA != string(p.Tip):
		c.refuse(http.StatusConflict, "SHA does not match HEAD of source branch: "+string(p.Tip))
	default:
		// A false does not undo the merge request's own setting, and the project's has the last word.
		style := forge.MergeCommit
		if option := p.target.gitLabSquashOption(); option == "always" || option != "never" && (wanted.Squash || p.squashes) {
			style = forge.Squash
		}
		if err := g.merge(p, style); err != nil {
			c.refuse(http.StatusUnprocessableEntity, "Branch cannot be merged")
			return
		}
		g.showRequest(c, http.StatusOK, true)
	}
}
