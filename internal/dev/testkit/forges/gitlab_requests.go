package forges

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
)

type gitLabRequest struct {
	Number       int        `json:"iid"`
	URL          string     `json:"web_url"`
	State        string     `json:"state"`
	Title        string     `json:"title"`
	Description  *string    `json:"description"`
	Draft        bool       `json:"draft"`
	SourceBranch string     `json:"source_branch"`
	TargetBranch string     `json:"target_branch"`
	Source       int        `json:"source_project_id"`
	Target       int        `json:"target_project_id"`
	SHA          string     `json:"sha"`
	MergeCommit  *string    `json:"merge_commit_sha"`
	SquashCommit *string    `json:"squash_commit_sha"`
	MergedAt     *time.Time `json:"merged_at"`
	ClosedAt     *time.Time `json:"closed_at"`
	Squash       bool       `json:"squash"`
}

func (gitLab) summary(p *hostedPull) gitLabRequest {
	shown := gitLabRequest{
		Number: p.Number, URL: p.URL, State: string(p.State), Title: p.Title, Description: standInNull(p.Body), Draft: p.IsDraft,
		SourceBranch: p.Head.Name, TargetBranch: p.Base, Source: p.source.id, Target: p.target.id, SHA: string(p.Tip),
		MergeCommit: standInNull(p.mergeCommit), SquashCommit: standInNull(p.squashCommit), Squash: p.squashes,
	}
	switch p.State {
	case forge.Open:
		shown.State = "opened"
	case forge.Merged:
		shown.MergedAt = p.endedAt
	case forge.Closed:
		shown.ClosedAt = p.endedAt
	}
	return shown
}

func (g gitLab) showRequest(c *standInCall, status int, isKnown bool) {
	type user struct {
		CanMerge bool `json:"can_merge"`
	}
	p := c.pull
	shown := struct {
		gitLabRequest
		MergeStatus     string          `json:"merge_status"`
		DetailedStatus  string          `json:"detailed_merge_status"`
		HasConflicts    bool            `json:"has_conflicts"`
		ThreadsResolved bool            `json:"blocking_discussions_resolved"`
		BehindBy        *int            `json:"diverged_commits_count,omitempty"`
		Pipeline        *gitLabPipeline `json:"head_pipeline"`
		User            user            `json:"user"`
	}{
		gitLabRequest: g.summary(p), MergeStatus: "can_be_merged", DetailedStatus: g.detailedStatus(p, isKnown),
		ThreadsResolved: !p.target.quirks.HasOpenThreads, User: user{p.target.mayWrite(c.user)},
		// Just after a push, the pipeline is still that of the head before.
		Pipeline: g.pipeline(p, string(cmp.Or(p.formerTip, p.Tip))),
	}
	if !isKnown {
		shown.MergeStatus = "checking"
	} else if p.hasConflicts || p.ahead == 0 {
		shown.MergeStatus, shown.HasConflicts = "cannot_be_merged", true
	}
	if c.query("include_diverged_commits_count") == "true" {
		shown.BehindBy = &p.behind
	}
	c.answer(status, shown)
}

func (g gitLab) getRequest(c *standInCall) { g.showRequest(c, http.StatusOK, c.pull.ask()) }

func (g gitLab) listRequests(c *standInCall) {
	state := cmp.Or(c.query("state"), "all")
	if !slices.Contains([]string{"opened", "closed", "locked", "merged", "all"}, state) {
		c.refuse(http.StatusBadRequest, "state does not have a valid value")
		return
	}
	matches := func(parameter, value string) bool { return cmp.Or(c.query(parameter), value) == value }
	var listed []gitLabRequest
	for _, p := range slices.Backward(c.repository.pulls) {
		shown := g.summary(p)
		if (state == "all" || state == shown.State) && matches("source_branch", p.Head.Name) && matches("source_project_id", strconv.Itoa(p.source.id)) {
			listed = append(listed, shown)
		}
	}
	c.answer(http.StatusOK, standInPage(c, listed))
}

func (g gitLab) createRequest(c *standInCall) {
	wanted := struct {
		Title              string `json:"title"`
		Description        string `json:"description"`
		SourceBranch       string `json:"source_branch"`
		TargetBranch       string `json:"target_branch"`
		Target             int    `json:"target_project_id"`
		AllowCollaboration bool   `json:"allow_collaboration"`
		DeletesBranch      bool   `json:"remove_source_branch"`
	}{Target: c.repository.id}
	if !c.read(&wanted) {
		return
	}
	p := &hostedPull{source: c.repository, target: g.project(strconv.Itoa(wanted.Target)), author: c.user, deletesBranch: wanted.DeletesBranch}
	p.Head.Name, p.Base, p.isOpenToMergers = wanted.SourceBranch, wanted.TargetBranch, wanted.AllowCollaboration && p.source != p.target
	switch {
	case !p.source.mayWrite(c.user):
		c.refuse(http.StatusForbidden, "403 Forbidden")
	case p.target == nil || !p.target.mayRead(c.user) || p.target.origin != p.source.origin:
		c.refuse(http.StatusUnprocessableEntity, "Source project is not a fork of the target project")
	case strings.TrimSpace(wanted.Title) == "" || p.source.branches[p.Head.Name] == "" || p.target.branches[p.Base] == "":
		c.refuse(http.StatusBadRequest, "the title or a branch is missing")
	case p.twin() != nil:
		c.answer(http.StatusConflict, struct {
			Message []string `json:"message"`
		}{[]string{fmt.Sprintf("Another open merge request already exists for this source branch: !%d", p.twin().Number)}})
	default:
		if err := g.prepare(p); err != nil {
			c.refuse(http.StatusInternalServerError, err.Error())
			return
		}
		p.URL, p.squashes = fmt.Sprintf("%s/%s/-/merge_requests/%d", g.url, p.target.name, p.Number), p.target.quirks.SquashesByDefault
		c.pull, p.target.pulls = p, append(p.target.pulls, p)
		g.setTitle(p, wanted.Title)
		g.setDescription(p, wanted.Description)
		g.showRequest(c, http.StatusCreated, false)
	}
}

func (g gitLab) editRequest(c *standInCall) {
	p := c.pull
	wanted := struct {
		Title       string  `json:"title"`
		Description *string `json:"description"`
		Squash      bool    `json:"squash"`
	}{Title: p.Title, Squash: p.squashes}
	switch {
	case !c.read(&wanted):
	case c.user != p.author && !p.target.mayWrite(c.user):
		c.refuse(http.StatusForbidden, "403 Forbidden")
	case strings.TrimSpace(wanted.Title) == "":
		c.refuse(http.StatusBadRequest, "title is empty")
	default:
		p.squashes = wanted.Squash
		if g.setTitle(p, wanted.Title); wanted.Description != nil {
			g.setDescription(p, *wanted.Description)
		}
		g.showRequest(c, http.StatusOK, p.wasAsked)
	}
}

func (gitLab) setTitle(p *hostedPull, title string) {
	p.Title = strings.TrimSpace(title)
	p.IsDraft = slices.ContainsFunc([]string{"draft:", "[draft]", "(draft)"}, func(mark string) bool { return strings.HasPrefix(strings.ToLower(p.Title), mark) })
}

// setDescription takes the quick actions out, and runs /close.
func (g gitLab) setDescription(p *hostedPull, text string) {
	var kept []string
	isCode := false
	for line := range strings.SplitSeq(strings.ReplaceAll(text, "\r", ""), "\n") {
		isCode = isCode != strings.HasPrefix(line, "```")
		action, _, _ := strings.Cut(strings.ToLower(line), " ")
		if isCode || !slices.Contains([]string{"/close", "/merge", "/draft", "/ready", "/approve", "/assign", "/label"}, action) {
			kept = append(kept, line)
		} else if action == "/close" && p.State == forge.Open {
			g.end(p, forge.Closed)
		}
	}
	p.Body = strings.TrimRight(strings.Join(kept, "\n"), " \t\n")
}

type gitLabUser struct {
	Name string `json:"username"`
}

func (gitLab) getApprovals(c *standInCall) {
	type approval struct {
		User gitLabUser `json:"user"`
	}
	listed := []approval{}
	approvers, _ := c.pull.verdicts()
	for _, name := range approvers {
		listed = append(listed, approval{gitLabUser{name}})
	}
	c.answer(http.StatusOK, struct {
		Left int        `json:"approvals_left"`
		By   []approval `json:"approved_by"`
	}{c.pull.missingApprovals(), listed})
}

func (gitLab) listReviewers(c *standInCall) {
	type reviewer struct {
		User  gitLabUser `json:"user"`
		State string     `json:"state"`
	}
	var listed []reviewer
	approvers, objectors := c.pull.verdicts()
	for _, name := range approvers {
		listed = append(listed, reviewer{gitLabUser{name}, "approved"})
	}
	for _, name := range objectors {
		listed = append(listed, reviewer{gitLabUser{name}, "requested_changes"})
	}
	c.answer(http.StatusOK, standInPage(c, listed))
}
