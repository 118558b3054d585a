package library

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/patch/record"
)

func TestALaterReportReplacesOneWhoseAddressDiffersInLetterCase(t *testing.T) {
	report := func(from string, result record.Result) *Entry {
		return &Entry{Record: record.Record{Kind: record.Report, From: from, Patch: "reads", Outcome: record.Outcome{Result: result}}}
	}
	l := &Library{Records: []*Entry{report("Tester@Example.com", record.Failed), report("tester@example.com", record.Passed)}}
	if got := l.Reports(); len(got) != 1 || got[0].Result != record.Passed {
		t.Errorf("got %d reports, the first of which %s", len(got), got[0].Result)
	}
}
