package forges

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
)

type gitHubPull struct {
	Number      int        `json:"number"`
	NodeID      string     `json:"node_id"`
	URL         string     `json:"html_url"`
	State       string     `json:"state"`
	Title       string     `json:"title"`
	Body        *string    `json:"body"`
	Draft       bool       `json:"draft"`
	Head        gitHubSide `json:"head"`
	Base        gitHubSide `json:"base"`
	ClosedAt    *time.Time `json:"closed_at"`
	MergedAt    *time.Time `json:"merged_at"`
	MergeCommit string     `json:"merge_commit_sha"`
}

type gitHubSide struct {
	Ref  string `json:"ref"`
	SHA  string `json:"sha"`
	Repo struct {
		FullName string `json:"full_name"`
	} `json:"repo"`
}

func (gitHub) nodeID(p *hostedPull) string { return fmt.Sprintf("PR_%d_%d", p.target.id, p.Number) }

// summary has a merge_commit_sha even where nothing was merged, as GitHub has that of its trial.
func (g gitHub) summary(p *hostedPull) gitHubPull {
	shown := gitHubPull{
		Number: p.Number, NodeID: g.nodeID(p), URL: p.URL, State: "open", Title: p.Title, Body: standInNull(p.Body), Draft: p.IsDraft,
		Head: gitHubSide{Ref: p.Head.Name, SHA: string(p.Tip)}, Base: gitHubSide{Ref: p.Base, SHA: p.baseTip},
		ClosedAt: p.endedAt, MergeCommit: cmp.Or(string(p.Landed), strings.Repeat("1", len(p.Tip))),
	}
	shown.Head.Repo.FullName, shown.Base.Repo.FullName = p.source.name, p.target.name
	if p.State != forge.Open {
		shown.State = "closed"
	}
	if p.State == forge.Merged {
		shown.MergedAt = p.endedAt
	}
	return shown
}

func (g gitHub) showPull(c *standInCall, status int, isKnown bool) {
	shown := struct {
		gitHubPull
		Mergeable           *bool  `json:"mergeable"`
		MergeableState      string `json:"mergeable_state"`
		MaintainerCanModify bool   `json:"maintainer_can_modify"`
	}{g.summary(c.pull), nil, "unknown", c.pull.isOpenToMergers}
	if isKnown && c.pull.State == forge.Open {
		shown.Mergeable, shown.MergeableState = new(!c.pull.hasConflicts), g.mergeableState(c.pull)
	}
	c.answer(status, shown)
}

func (g gitHub) getPull(c *standInCall) { g.showPull(c, http.StatusOK, c.pull.ask()) }

func (g gitHub) listPulls(c *standInCall) {
	state := cmp.Or(c.query("state"), "open")
	if !slices.Contains([]string{"open", "closed", "all"}, state) {
		g.refuseField(c, "state", "invalid", "")
		return
	}
	// A head without an owner is ignored.
	owner, branch, isFiltered := strings.Cut(c.query("head"), ":")
	var listed []gitHubPull
	for _, p := range slices.Backward(c.repository.pulls) {
		shown := g.summary(p)
		if (state == "all" || state == shown.State) && (!isFiltered || strings.EqualFold(owner, p.source.owner()) && branch == p.Head.Name) {
			listed = append(listed, shown)
		}
	}
	c.answer(http.StatusOK, standInPage(c, listed))
}

func (g gitHub) createPull(c *standInCall) {
	wanted := struct {
		Title               string `json:"title"`
		Body                string `json:"body"`
		Head                string `json:"head"`
		HeadRepo            string `json:"head_repo"`
		Base                string `json:"base"`
		Draft               bool   `json:"draft"`
		MaintainerCanModify bool   `json:"maintainer_can_modify"`
	}{MaintainerCanModify: true}
	if !c.read(&wanted) {
		return
	}
	p := &hostedPull{target: c.repository, author: c.user}
	p.Title, p.Body, p.Base, p.IsDraft = wanted.Title, wanted.Body, wanted.Base, wanted.Draft
	p.source, p.Head.Name = g.findHead(c.repository, wanted.Head, wanted.HeadRepo)
	p.isOpenToMergers = wanted.MaintainerCanModify && p.source != p.target
	switch {
	case p.source == nil || !p.source.mayRead(c.user) || p.source.branches[p.Head.Name] == "":
		g.refuseField(c, "head", "invalid", "")
	case p.target.branches[p.Base] == "":
		g.refuseField(c, "base", "invalid", "")
	case strings.TrimSpace(p.Title) == "":
		g.refuseField(c, "title", "missing_field", "")
	case p.twin() != nil:
		g.refuseField(c, "", "custom", "A pull request already exists for "+p.source.owner()+":"+p.Head.Name+".")
	case p.isOpenToMergers && p.source.owner() != c.user:
		g.refuseField(c, "fork_collab", "custom", "fork_collab Fork collab can't be granted by someone without permission")
	default:
		g.open(c, p)
	}
}

func (g gitHub) open(c *standInCall, p *hostedPull) {
	if err := g.prepare(p); err != nil {
		c.refuse(http.StatusInternalServerError, err.Error())
	} else if p.ahead == 0 {
		_, _ = g.git(p.target.dir, "update-ref", "-d", forge.Address{Kind: g.kind}.HeadRef(p.Number))
		g.refuseField(c, "", "custom", "No commits between "+p.Base+" and "+p.Head.Name)
	} else {
		p.URL = fmt.Sprintf("%s/%s/pull/%d", g.url, p.target.name, p.Number)
		c.pull, p.target.pulls = p, append(p.target.pulls, p)
		g.showPull(c, http.StatusCreated, false)
	}
}

// findHead takes the owner's first repository in the network of forks, unless one is named.
func (g gitHub) findHead(target *hostedRepository, head, named string) (_ *hostedRepository, branch string) {
	owner, branch, hasOwner := strings.Cut(head, ":")
	if !hasOwner {
		return target, head
	}
	for _, r := range g.repositories {
		if r.origin == target.origin && strings.EqualFold(r.owner(), owner) && (named == "" || strings.EqualFold(r.name, named)) {
			return r, branch
		}
	}
	return nil, branch
}

func (g gitHub) editPull(c *standInCall) {
	wanted := struct {
		Title string `json:"title"`
		Body  string `json:"body"`
	}{c.pull.Title, c.pull.Body}
	switch {
	case !c.read(&wanted):
	case c.user != c.pull.author && !c.repository.mayWrite(c.user):
		c.refuse(http.StatusForbidden, "Must have push access to repository")
	case strings.TrimSpace(wanted.Title) == "":
		g.refuseField(c, "title", "missing_field", "")
	default:
		c.pull.Title, c.pull.Body = wanted.Title, wanted.Body
		g.showPull(c, http.StatusOK, c.pull.wasAsked)
	}
}

func (gitHub) listReviews(c *standInCall) {
	type review struct {
		User struct {
			Login string `json:"login"`
		} `json:"user"`
		State       string `json:"state"`
		Association string `json:"author_association"`
	}
	var listed []review
	for _, given := range c.pull.reviews {
		one := review{State: "CHANGES_REQUESTED", Association: "NONE"}
		if one.User.Login = given.user; c.repository.mayWrite(given.user) {
			one.Association = "COLLABORATOR"
		}
		if given.isDismissed {
			one.State = "DISMISSED"
		} else if given.approves {
			one.State = "APPROVED"
		}
		listed = append(listed, one)
	}
	c.answer(http.StatusOK, standInPage(c, listed))
}
