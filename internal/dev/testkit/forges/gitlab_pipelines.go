package forges

import (
	"maps"
	"net/http"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
)

type gitLabPipeline struct {
	ID      int    `json:"id"`
	Project int    `json:"project_id"`
	SHA     string `json:"sha"`
	Ref     string `json:"ref"`
	Status  string `json:"status"`
	URL     string `json:"web_url"`
}

type gitLabJob struct {
	Name    string `json:"name"`
	Status  string `json:"status"`
	MayFail bool   `json:"allow_failure"`
	URL     string `json:"target_url,omitempty"`
}

// jobs has each required check from the start. Where some are required, the others may fail.
func (g gitLab) jobs(r *hostedRepository, commit string) (jobs []gitLabJob) {
	words := map[forge.CheckState]string{forge.Passed: "success", forge.Pending: "running", forge.Failed: "failed"}
	required, reported := r.rules.RequiredChecks, r.checks[commit]
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(reported))) {
		jobs = append(jobs, gitLabJob{name, words[reported[name]], len(required) > 0 && !slices.Contains(required, name), g.url + "/checks/" + name})
	}
	for _, name := range required {
		if reported[name] == "" {
			jobs = append(jobs, gitLabJob{Name: name, Status: "created"})
		}
	}
	return jobs
}

// pipeline is nil for a commit without jobs.
func (g gitLab) pipeline(p *hostedPull, commit string) *gitLabPipeline {
	jobs := g.jobs(p.target, commit)
	if len(jobs) == 0 {
		return nil
	}
	shown := &gitLabPipeline{p.Number, p.target.id, commit, p.Head.Name, "success", g.url + "/" + p.target.name + "/-/pipelines"}
	if slices.ContainsFunc(jobs, func(job gitLabJob) bool { return job.Status == "running" || job.Status == "created" }) {
		shown.Status = "running"
	} else if slices.ContainsFunc(jobs, func(job gitLabJob) bool { return job.Status == "failed" && !job.MayFail }) {
		shown.Status = "failed"
	}
	return shown
}

func (g gitLab) listJobs(c *standInCall) {
	if c.user == "" {
		c.refuse(http.StatusUnauthorized, "401 Unauthorized")
		return
	}
	c.answer(http.StatusOK, standInPage(c, g.jobs(c.repository, c.PathValue("commit"))))
}
