package gitlab

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/snapshot"
)

type mergeRequest struct {
	Number       int               `json:"iid"`
	URL          string            `json:"web_url"`
	State        string            `json:"state"`
	Title        string            `json:"title"`
	Description  string            `json:"description"`
	Draft        bool              `json:"draft"`
	SourceBranch string            `json:"source_branch"`
	TargetBranch string            `json:"target_branch"`
	Source       int64             `json:"source_project_id"`
	Target       int64             `json:"target_project_id"`
	SHA          snapshot.Revision `json:"sha"`
	MergeCommit  snapshot.Revision `json:"merge_commit_sha"`
	SquashCommit snapshot.Revision `json:"squash_commit_sha"`
	MergedAt     time.Time         `json:"merged_at"`
	ClosedAt     time.Time         `json:"closed_at"`
	UpdatedAt    time.Time         `json:"updated_at"`

	Squash          bool      `json:"squash"`
	MergeStatus     string    `json:"merge_status"`
	DetailedStatus  string    `json:"detailed_merge_status"`
	HasConflicts    bool      `json:"has_conflicts"`
	ThreadsResolved bool      `json:"blocking_discussions_resolved"`
	MergeAfter      time.Time `json:"merge_after"`
	BehindBy        int       `json:"diverged_commits_count"`
	Pipeline        *pipeline `json:"head_pipeline"`
	User            struct {
		CanMerge bool `json:"can_merge"`
	} `json:"user"`
}

// isOpen counts one that is locked: it is being merged, and that may yet fail.
func (m mergeRequest) isOpen() bool { return m.State == "opened" || m.State == "locked" }

func (m mergeRequest) endedAt() time.Time { return cmp.Or(m.MergedAt, m.ClosedAt, m.UpdatedAt) }

// convert needs the name of the source project, of which a merge request has only the id.
func (m mergeRequest) convert(source string) *forge.PullRequest {
	pr := &forge.PullRequest{
		Number: m.Number, URL: m.URL, State: forge.Open, Title: m.Title, Body: unescapeActions(m.Description), IsDraft: m.Draft,
		Head: forge.Branch{Repository: source, Name: m.SourceBranch}, Tip: m.SHA, Base: m.TargetBranch,
	}
	if m.Draft {
		pr.Title = withoutDraft(m.Title)
	}
	if m.State == "merged" {
		// A fast-forward makes no merge commit, and a squash may be followed by one.
		pr.State, pr.Landed = forge.Merged, cmp.Or(m.MergeCommit, m.SquashCommit, m.SHA)
	} else if !m.isOpen() {
		pr.State = forge.Closed
	}
	return pr
}

func (c *client) readRequest(ctx context.Context, number int, query string) (mergeRequest, error) {
	return api.GetPart[mergeRequest](ctx, c.rest, pathByName(c.repository), c.requestPath(number)+query, forge.ErrNoPullRequest)
}

func (c *client) Get(ctx context.Context, number int) (*forge.PullRequest, error) {
	got, err := c.readRequest(ctx, number, "")
	switch {
	case err != nil:
		return nil, err
	case got.Source == got.Target:
		return got.convert(c.repository), nil
	case got.Source == 0:
		return got.convert(""), nil
	}
	// A fork that the user may not see is as good as deleted.
	fork, err := api.Get[project](ctx, c.rest, pathByID(got.Source))
	if err != nil && !api.HasStatus(err, http.StatusNotFound) {
		return nil, err
	}
	return got.convert(fork.Name), nil
}

func (c *client) Find(ctx context.Context, head forge.Branch, orEnded bool) (*forge.PullRequest, error) {
	newestFirst, err := c.listFrom(ctx, head)
	if err != nil {
		return nil, err
	}
	var last *mergeRequest
	for _, m := range newestFirst {
		if m.isOpen() {
			return m.convert(head.Repository), nil
		}
		if orEnded && (last == nil || m.endedAt().After(last.endedAt())) {
			last = &m
		}
	}
	if last == nil {
		return nil, forge.ErrNoPullRequest
	}
	return last.convert(head.Repository), nil
}

// listFrom asks for all states, since opened would leave out one that is locked.
func (c *client) listFrom(ctx context.Context, head forge.Branch) (found []mergeRequest, _ error) {
	if head.Repository == "" || head.Name == "" {
		return nil, nil
	}
	query := url.Values{"source_branch": {head.Name}, "state": {"all"}, "order_by": {"created_at"}, "sort": {"desc"}, "per_page": {"100"}}
	var fork project
	if !head.IsIn(c.repository) {
		var err error
		if fork, err = c.readProject(ctx, head.Repository); api.HasStatus(err, http.StatusNotFound) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		query.Set("source_project_id", strconv.FormatInt(fork.ID, 10))
	}
	listed, err := api.All[mergeRequest](ctx, c.rest, pathByName(c.repository)+"/merge_requests?"+query.Encode())
	for _, m := range listed {
		if m.SourceBranch == head.Name && m.Source == cmp.Or(fork.ID, m.Target) {
			found = append(found, m)
		}
	}
	return found, err
}
