package gitlab

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/snapshot"
)

// wholePipeline names the check that stands for a pipeline where its jobs do not tell the whole story.
const wholePipeline = "pipeline"

type pipeline struct {
	ID      int64             `json:"id"`
	Project int64             `json:"project_id"`
	SHA     snapshot.Revision `json:"sha"`
	Ref     string            `json:"ref"`
	Status  string            `json:"status"`
	URL     string            `json:"web_url"`
}

// A job may also be a result that another system has reported.
type job struct {
	Name    string `json:"name"`
	Status  string `json:"status"`
	MayFail bool   `json:"allow_failure"`
	URL     string `json:"target_url"`
}

// readChecks lists the jobs of the pipeline for tip. GitLab requires no job by name, only a whole pipeline.
func (c *client) readChecks(ctx context.Context, m mergeRequest, tip snapshot.Revision, target project) (checks []forge.Check, _ error) {
	isHeldByCI := m.DetailedStatus == "ci_must_pass" || m.DetailedStatus == "ci_still_running"
	whole := forge.Check{Name: wholePipeline, State: forge.Pending, IsRequired: target.NeedsPipeline || isHeldByCI}
	switch isCurrent, err := c.isPipelineFor(ctx, m.Pipeline, tip); {
	case err != nil:
		return nil, err
	case !isCurrent && whole.IsRequired:
		return []forge.Check{whole}, nil
	case !isCurrent:
		return nil, nil
	}
	whole.State, whole.URL = stateOf(m.Pipeline.Status), m.Pipeline.URL
	if m.Pipeline.Status == "skipped" && whole.IsRequired && !target.TakesSkippedPipeline {
		whole.State = forge.Failed
	} else if whole.State == forge.Passed && isHeldByCI {
		whole.State = forge.Pending
	}
	jobs, err := c.readJobs(ctx, m.Pipeline)
	isToldByJobs := len(jobs) > 0 && whole.State == forge.Passed
	for _, one := range jobs {
		check := forge.Check{Name: one.Name, State: one.state(), IsRequired: whole.IsRequired && !one.MayFail, URL: one.URL}
		isToldByJobs = isToldByJobs || check.State == whole.State && check.IsRequired == whole.IsRequired
		checks = append(checks, check)
	}
	if !isToldByJobs {
		checks = append(checks, whole)
	}
	forge.SortChecks(checks)
	return checks, err
}

// isPipelineFor is false for that of an earlier head, which GitLab shows until there is a new one.
func (c *client) isPipelineFor(ctx context.Context, p *pipeline, tip snapshot.Revision) (bool, error) {
	if p == nil {
		return false, nil
	}
	if p.SHA == tip || !strings.HasPrefix(p.Ref, "refs/merge-requests/") || strings.HasSuffix(p.Ref, "/head") {
		return p.SHA == tip, nil
	}
	// A pipeline for merged results runs on a trial merge of the head.
	type commit struct {
		Parents []snapshot.Revision `json:"parent_ids"`
	}
	trial, err := api.Get[commit](ctx, c.rest, p.commitPath())
	if api.HasStatus(err, http.StatusNotFound) {
		return false, nil
	}
	return slices.Contains(trial.Parents, tip), err
}

// readJobs returns none to a user who may see only the pipeline's result.
func (c *client) readJobs(ctx context.Context, p *pipeline) ([]job, error) {
	if hasToken, err := c.rest.HasToken(ctx); !hasToken || err != nil {
		return nil, err
	}
	jobs, err := api.All[job](ctx, c.rest, fmt.Sprintf("%s/statuses?pipeline_id=%d&per_page=100", p.commitPath(), p.ID))
	if api.IsHidden(err) {
		return nil, nil
	}
	return jobs, err
}

func (p *pipeline) commitPath() string {
	return pathByID(p.Project) + "/repository/commits/" + url.PathEscape(string(p.SHA))
}

// state counts an optional manual job as passed, like a skipped one.
func (j job) state() forge.CheckState {
	if j.Status == "manual" && j.MayFail {
		return forge.Passed
	}
	return stateOf(j.Status)
}

func stateOf(status string) forge.CheckState {
	switch status {
	case "success", "skipped":
		return forge.Passed
	case "failed", "canceled", "canceling":
		return forge.Failed
	}
	return forge.Pending
}
