package doctor

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

func (e *examination) remotes(ctx context.Context) []Finding {
	if e.survey == nil {
		return nil
	}
	findings := e.eachPresent(func(c *workspace.Component) []Finding { return e.origin(ctx, c) })
	if e.Offline {
		return append(findings, Finding{Check: Remotes, Verdict: Skipped, Text: "no server was asked, under --offline"})
	}
	selected := slices.DeleteFunc(slices.Clone(e.survey.Components), func(c *workspace.Component) bool { return c.Skipped || c.Source.URL == "" })
	distinct := lookup.Distinct(selected, func(c *workspace.Component) string { return c.Source.URL })
	for i, err := range parallel.Map(e.Workspace.NetworkJobs(), distinct, func(c *workspace.Component) error { return e.reach(ctx, c) }) {
		if err != nil {
			findings = append(findings, failed(Remotes, distinct[i].Path, err))
		}
	}
	return orOK(findings, Remotes, refusal.Count(len(distinct), "URL")+" answered")
}

func (e *examination) reach(ctx context.Context, c *workspace.Component) error {
	if err := e.Workspace.CheckURL(ctx, c); err != nil {
		return err
	}
	return e.systemOf(c).Reach(ctx, c.Source.URL)
}

func (e *examination) origin(ctx context.Context, c *workspace.Component) []Finding {
	origin, err := c.Repo.Origin(ctx)
	if err != nil {
		return []Finding{failed(Remotes, c.Path, err)}
	}
	if origin == "" || c.Source.URL == "" || repourl.Same(origin, c.Source.URL) {
		return nil
	}
	return []Finding{{
		Check: Remotes, Verdict: Warning, Subject: c.Path,
		Text: "its origin is " + repourl.Mask(origin) + ", and the project says " + repourl.Mask(c.Source.URL),
		Next: "if the project's URL has just changed: git scmproj checkout",
	}}
}
