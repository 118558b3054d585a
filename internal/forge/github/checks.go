package github

import (
	"context"
	"net/url"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
	"github.com/scmproj/git-scmproj/snapshot"
)

// readChecks joins GitHub's two kinds of result. A name that both have is listed twice, since both must pass.
func (c *client) readChecks(ctx context.Context, tip snapshot.Revision, required []string) ([]forge.Check, error) {
	commit := c.path("/commits/" + url.PathEscape(string(tip)))
	runs, err := c.readCheckRuns(ctx, commit)
	if err != nil {
		return nil, err
	}
	statuses, err := c.readStatuses(ctx, commit)
	if err != nil {
		return nil, err
	}
	checks := slices.Concat(runs, statuses)
	for _, name := range required {
		if !slices.ContainsFunc(checks, func(check forge.Check) bool { return check.Name == name }) {
			checks = append(checks, forge.Check{Name: name, State: forge.Pending})
		}
	}
	for i := range checks {
		checks[i].IsRequired = slices.Contains(required, checks[i].Name)
	}
	forge.SortChecks(checks)
	return checks, nil
}

type checkRun struct {
	ID         int64  `json:"id"`
	Name       string `json:"name"`
	Status     string `json:"status"`
	Conclusion string `json:"conclusion"`
	URL        string `json:"html_url"`
}

func (r checkRun) state() forge.CheckState {
	switch {
	case r.Status != "completed":
		return forge.Pending
	case r.Conclusion == "success", r.Conclusion == "neutral", r.Conclusion == "skipped":
		return forge.Passed
	}
	return forge.Failed
}

// readCheckRuns keeps the newest of each name. GitHub also lists those of a workflow that was started anew.
func (c *client) readCheckRuns(ctx context.Context, commit string) (checks []forge.Check, _ error) {
	type list struct {
		Runs []checkRun `json:"check_runs"`
	}
	newest := map[string]checkRun{}
	for page, err := range api.Pages[list](ctx, c.rest, commit+"/check-runs?per_page=100") {
		if err != nil {
			return nil, err
		}
		for _, run := range page.Runs {
			if run.ID >= newest[run.Name].ID {
				newest[run.Name] = run
			}
		}
	}
	for _, run := range newest {
		checks = append(checks, forge.Check{Name: run.Name, State: run.state(), URL: run.URL})
	}
	return checks, nil
}

type commitStatus struct {
	Context string `json:"context"`
	State   string `json:"state"`
	URL     string `json:"target_url"`
}

func (s commitStatus) state() forge.CheckState {
	switch s.State {
	case "success":
		return forge.Passed
	case "pending":
		return forge.Pending
	}
	return forge.Failed
}

func (c *client) readStatuses(ctx context.Context, commit string) (checks []forge.Check, _ error) {
	type list struct {
		Statuses []commitStatus `json:"statuses"`
	}
	for page, err := range api.Pages[list](ctx, c.rest, commit+"/status?per_page=100") {
		if err != nil {
			return nil, err
		}
		for _, status := range page.Statuses {
			checks = append(checks, forge.Check{Name: status.Context, State: status.state(), URL: status.URL})
		}
	}
	return checks, nil
}
