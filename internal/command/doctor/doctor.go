package doctor

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// A Check names one thing that the doctor looks at.
type Check string

// The checks, in the order of a report.
const (
	Tools      Check = "tools"
	Locks      Check = "locks"
	Journal    Check = "journal"
	Files      Check = "files"
	Driver     Check = "driver"
	Markers    Check = "markers"
	Excludes   Check = "excludes"
	Storage    Check = "storage"
	Submodules Check = "submodules"
	Parked     Check = "parked"
	Remotes    Check = "remotes"
)

// A Verdict says how much a Finding matters.
type Verdict string

// The verdicts. Only a Problem makes a workspace unwell.
const (
	OK      Verdict = "ok"
	Skipped Verdict = "skipped"
	Fixed   Verdict = "fixed"
	Warning Verdict = "warning"
	Problem Verdict = "problem"
)

// A Finding is one line of a report.
type Finding struct {
	Check   Check   `json:"check"`
	Verdict Verdict `json:"verdict"`
	// Subject is a path from the project's root, a program, or empty.
	Subject string `json:"subject"`
	Text    string `json:"text"`
	Next    string `json:"next"`
	// Fixable is set when Options.Fix would mend it.
	Fixable bool `json:"fixable"`
}

// Options say what to examine.
type Options struct {
	Systems vcs.Systems
	// Workspace is nil outside a project, where only the tools are checked.
	Workspace *engine.Writer
	Selection workspace.Selection
	Fix       bool
	Offline   bool
	// Operate runs unblock, rolls back a killed command, and runs repair, each under the workspace's lock.
	// It is called only with Fix, and only if there is something to mend.
	Operate func(unblock, repair func() error) error
}

// An examination is one look at a workspace.
type examination struct {
	Options
	// survey is nil if the meta files cannot be read.
	survey *workspace.Survey
	// unguarded are the repositories in which a former submodule is not switched off.
	unguarded []*git.Repository
}

// Examine returns at least one Finding for each check that it could make, but for Storage and Submodules
// only what is wrong.
func Examine(ctx context.Context, options Options) ([]Finding, error) {
	e := &examination{Options: options}
	if e.Workspace == nil {
		return e.tools(ctx), nil
	}
	findings := e.local(ctx)
	if e.Fix && slices.ContainsFunc(findings, func(f Finding) bool { return f.Fixable }) {
		failure := e.mend(ctx)
		if failure != nil && ctx.Err() != nil {
			// It says how far the repair came.
			return nil, failure
		}
		findings = withFixed(findings, e.local(ctx))
		if failure != nil {
			findings = append(findings, failed(Journal, "", failure))
		}
	}
	return slices.Concat(e.tools(ctx), findings, e.remotes(ctx)), context.Cause(ctx)
}

// local makes the checks whose results a repair can change.
func (e *examination) local(ctx context.Context) []Finding {
	files := e.files(ctx)
	findings := slices.Concat(e.locks(), e.journal(), files)
	// Where other tools work too, we set nothing up that could be wrong.
	if e.survey != nil && e.survey.Root.Kind == workspace.MetaFiles {
		findings = slices.Concat(findings, e.driver(ctx), e.markers(ctx), e.excludes(ctx), e.storage(ctx), e.submodules(ctx))
	}
	return append(findings, e.parked(ctx)...)
}

// mend removes git's and Breezy's stale locks first, since they would stop the rollback.
func (e *examination) mend(ctx context.Context) error {
	return e.Operate(e.removeStaleLocks, func() error { return cmp.Or(e.mendStorage(ctx), e.mendSetup(ctx)) })
}

// withFixed returns the findings after a repair, each check's led by those that the repair took away.
func withFixed(before, after []Finding) []Finding {
	var all []Finding
	wasFound, remains := lookup.Set(before), lookup.Set(after)
	for _, f := range before {
		if f.Fixable && !remains[f] {
			f.Verdict, f.Next, f.Fixable = Fixed, "", false
			all = append(all, f)
		}
	}
	for _, f := range after {
		if f.Fixable && wasFound[f] {
			f.Fixable = false
		}
		if f.Verdict != OK || !slices.ContainsFunc(all, func(fixed Finding) bool { return fixed.Check == f.Check }) {
			all = append(all, f)
		}
	}
	order := []Check{Locks, Journal, Files, Driver, Markers, Excludes, Storage, Submodules, Parked}
	slices.SortStableFunc(all, func(a, b Finding) int { return slices.Index(order, a.Check) - slices.Index(order, b.Check) })
	return all
}

func failed(check Check, subject string, err error) Finding {
	reason := refusal.Because(subject, err)
	return Finding{Check: check, Verdict: Problem, Subject: subject, Text: reason.Problem, Next: reason.Next}
}

// mendable is a problem that Options.Fix should mend. byHand is for when it does not.
func mendable(check Check, subject, text, byHand string) Finding {
	return Finding{Check: check, Verdict: Problem, Subject: subject, Text: text, Next: byHand, Fixable: true}
}

// orWell returns the findings or, with none, one that says what is well.
func orWell(findings []Finding, check Check, text string) []Finding {
	if len(findings) == 0 {
		return []Finding{{Check: check, Verdict: OK, Text: text}}
	}
	return findings
}
