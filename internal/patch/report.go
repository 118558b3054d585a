package patch

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/trial"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

const (
	// maxPaths keeps a report small.
	maxPaths = 40
	// unsentReport starts the name of a file, in the component's git directory, for a report that could not be pushed.
	unsentReport = "scmproj-report"
)

// A Report says what became of the record of a Trial.
type Report struct {
	Status ReportStatus `json:"status"`
	// To is a URL or a file.
	To string `json:"to,omitempty"`
	// Problem says why it was not pushed.
	Problem string `json:"problem,omitempty"`
}

// A ReportStatus says how a report went out, or why it did not.
type ReportStatus string

// The statuses. An Unsent report is in a file instead, if To is set.
const (
	Pushed   ReportStatus = "pushed"
	Written  ReportStatus = "written"
	Repeated ReportStatus = "repeated"
	Unsent   ReportStatus = "unsent"
)

// failure is the error of a command whose only fault is a report that did not go out.
func (r *Report) failure() error {
	if r == nil || r.Status != Unsent {
		return nil
	}
	return refusal.New("the report was not sent", "")
}

// report tells the library how a trial went, unless the user's latest report on it said the same.
func (m *move) report(ctx context.Context, t *Trial, route library.Route, sawProject bool) *Report {
	r, err := m.compose(ctx, t, sawProject)
	if err != nil {
		return &Report{Status: Unsent, Problem: repourl.Mask(err.Error())}
	}
	report := &Report{Status: Pushed, To: repourl.Mask(m.lib.Address(route))}
	if route.File != "" {
		report.Status = Written
	} else if slices.ContainsFunc(m.lib.Reports(), func(old *library.Entry) bool { return repeats(r, old.Record) }) {
		return &Report{Status: Repeated}
	}
	if m.session.DryRun {
		return report
	}
	if err := m.deliver(ctx, route, library.Mail{New: []record.Record{r}}); err != nil {
		return &Report{Status: Unsent, To: m.keepUnsent(ctx, r), Problem: repourl.Mask(err.Error())}
	}
	return report
}

// keepUnsent returns the file that now has a report, or "". It overwrites none: the user may not have sent it yet.
func (c *component) keepUnsent(ctx context.Context, r record.Record) string {
	file := filepath.Join(c.repo.ControlDir(), unsentReport+".json")
	for n := 2; files.Exists(file); n++ {
		if there, err := library.ReadSentFile(file); err == nil && there.Record() != nil && repeats(r, *there.Record()) {
			return file
		}
		file = filepath.Join(c.repo.ControlDir(), fmt.Sprintf("%s-%d.json", unsentReport, n))
	}
	if c.deliver(ctx, library.Route{File: file}, library.Mail{New: []record.Record{r}}) != nil {
		return ""
	}
	return file
}

// checkReportFile refuses the report's file before the test runs and the tree moves. t is how the merge went.
// A test that is still to run counts as passed, as only then will the tree change.
func (m *move) checkReportFile(ctx context.Context, t Trial, route library.Route, willTest bool) error {
	if route.File == "" {
		return nil
	}
	if willTest && !t.Result.IsFailure() {
		t.Result = record.Passed
	}
	r, err := m.compose(ctx, &t, false)
	if err != nil {
		return err
	}
	return m.lib.CheckFile(route, library.Mail{New: []record.Record{r}})
}

func repeats(r, old record.Record) bool {
	return record.SamePerson(r.From, old.From) && r.Patch == old.Patch && r.Branch == old.Branch &&
		r.Tip == old.Tip && r.Base == old.Base && r.Result == old.Result
}

// compose puts into a record only what tells nothing of the user's unpublished code.
func (m *move) compose(ctx context.Context, t *Trial, sawProject bool) (record.Record, error) {
	r := record.Record{Kind: record.Report, From: m.me, Patch: t.Patch, Branch: t.Branch, Tip: t.Tip}
	r.Result, r.Status = t.Result, t.Status
	split, err := m.lib.Split(ctx, m.from.Revision, m.lib.Published())
	if err := errors.Join(err, m.checkAddress()); err != nil {
		return r, err
	}
	if len(split.Nearest) == 0 {
		return r, fmt.Errorf("%s shares no history with %s", m.label(), m.lib.URL)
	}
	r.Base = split.Nearest[0]
	switch {
	case t.Result == record.Conflict:
		// After a rename, a conflict may lie in a file that only the user has.
		theirs, err := m.repo.ChangedPaths(ctx, r.Base, t.Tip)
		r.Paths = slices.DeleteFunc(theirs, func(path string) bool { return !slices.Contains(t.Paths, path) })
		r.Paths = r.Paths[:min(len(r.Paths), maxPaths)]
		return r, err
	case t.Result == record.Failed && !sawProject:
		// A test that saw the project could quote anything of it, so none of its output goes.
		secrets, err := m.repo.AddedLines(ctx, r.Base, m.from.Revision)
		r.Output = trial.Scrub(t.Output, secrets)
		return r, err
	}
	return r, nil
}
