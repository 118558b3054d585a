package doctor

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// files reads the meta files, for this check and for those that follow.
func (e *examination) files(ctx context.Context) []Finding {
	var findings []Finding
	var noting sync.Mutex
	w := e.Workspace
	usual := w.Warn
	defer func() { w.Warn = usual }()
	w.Warn = func(text string) {
		noting.Lock()
		defer noting.Unlock()
		text, next, _ := strings.Cut(text, "\n")
		findings = append(findings, Finding{Check: Files, Verdict: Warning, Text: text, Next: next})
	}

	survey, err := w.Load(ctx, e.Selection)
	if e.survey = nil; err != nil {
		return append(findings, failed(Files, "", err))
	}
	e.survey = survey
	for _, project := range survey.Projects() {
		findings = append(findings, pins(project)...)
	}
	for _, reason := range versions.Glance(ctx, w.Workspace, survey.Root).Warnings {
		findings = append(findings, Finding{Check: Files, Verdict: Warning, Text: reason.Problem, Next: reason.Next})
	}
	return orOK(findings, Files, refusal.Count(len(survey.Components), "component")+" in "+refusal.Count(len(survey.Projects()), "project"))
}

// pins finds where a project's two files disagree.
func pins(project *workspace.Project) []Finding {
	strays := maps.Clone(project.Pins)
	var unpinned []string
	for _, c := range project.Components {
		delete(strays, c.Name)
		if c.WantedBy == workspace.ByBranch && !c.Skipped && !c.Config.Personal && !c.Floats() {
			unpinned = append(unpinned, c.Name)
		}
	}
	var findings []Finding
	warn := func(names []string, text string) {
		if len(names) > 0 {
			findings = append(findings, Finding{
				Check: Files, Verdict: Warning, Subject: path.Join(project.Path, meta.SnapshotPath),
				Text: text + refusal.List(names), Next: "git scmproj snapshot",
			})
		}
	}
	warn(unpinned, "it has no pin for ")
	warn(slices.Sorted(maps.Keys(strays)), "it pins what the project does not list: ")
	return findings
}
