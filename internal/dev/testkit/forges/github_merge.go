package forges

import (
	"net/http"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
)

// unmetRule returns the words with which a merge is refused to all but the administrator.
func (gitHub) unmetRule(p *hostedPull) string {
	rules, reported := p.target.protection(p.Base), p.target.checks[string(p.Tip)]
	_, objectors := p.verdicts()
	switch {
	case p.missingApprovals() > 0, rules.Approvals > 0 && len(objectors) > 0:
		return "An approving review is required."
	case slices.ContainsFunc(rules.RequiredChecks, func(name string) bool { return reported[name] != forge.Passed }):
		return "A required status check has not succeeded."
	case p.target.quirks.HasOpenThreads:
		return "All comments must be resolved."
	case rules.MustBeUpToDate && p.behind > 0:
		return "The head branch is out of date."
	}
	return ""
}

func (g gitHub) mergeableState(p *hostedPull) string {
	switch {
	case p.hasConflicts:
		return "dirty"
	case p.target.protection(p.Base).MustBeUpToDate && p.behind > 0:
		return "behind"
	case p.IsDraft:
		return "draft"
	case g.unmetRule(p) != "":
		return "blocked"
	}
	for _, state := range p.target.checks[string(p.Tip)] {
		if state != forge.Passed {
			return "unstable"
		}
	}
	return "clean"
}

func (g gitHub) mergePull(c *standInCall) {
	p := c.pull
	wanted := struct {
		SHA    string      `json:"sha"`
		Method forge.Style `json:"merge_method"`
	}{string(p.Tip), forge.MergeCommit}
	isBound := c.user != p.target.owner()
	switch {
	case !c.read(&wanted):
	case !slices.Contains(forge.Styles(), wanted.Method):
		g.refuseField(c, "merge_method", "invalid", "")
	case !p.target.mayWrite(c.user):
		c.refuse(http.StatusNotFound, "Not Found")
	case p.State != forge.Open || p.hasConflicts:
		c.refuse(http.StatusMethodNotAllowed, "Pull Request is not mergeable")
	case wanted.SHA != string(p.Tip):
		c.refuse(http.StatusConflict, "Head branch was modified. Review and try the merge again.")
	case !p.ask():
		c.refuse(http.StatusMethodNotAllowed, "Base branch was modified. Review and try the merge again.")
	case p.IsDraft:
		c.refuse(http.StatusMethodNotAllowed, "Pull Request is still a draft")
	case !p.target.rules.allows(wanted.Method):
		c.refuse(http.StatusMethodNotAllowed, "That merge method is not allowed on this repository.")
	case isBound && p.target.quirks.HasQueue:
		c.refuse(http.StatusMethodNotAllowed, "Changes must be made through the merge queue")
	case isBound && g.unmetRule(p) != "":
		c.refuse(http.StatusMethodNotAllowed, g.unmetRule(p))
	default:
		if err := g.merge(p, wanted.Method); err != nil {
			c.refuse(http.StatusMethodNotAllowed, err.Error())
			return
		}
		c.answer(http.StatusOK, struct {
			SHA    string `json:"sha"`
			Merged bool   `json:"merged"`
		}{string(p.Landed), true})
	}
}
