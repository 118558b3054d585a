package doctor

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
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

func failed(check Check, subject string, err error) Finding {
	reason := refusal.Because(subject, err)
	return Finding{Check: check, Verdict: Problem, Subject: subject, Text: reason.Problem, Next: reason.Next}
}

// mendable is a problem that Options.Fix should mend. byHand is for when it does not.
func mendable(check Check, subject, text, byHand string) Finding {
	return Finding{Check: check, Verdict: Problem, Subject: subject, Text: text, Next: byHand, Fixable: true}
}

// orOK returns the findings or, with none, one that says what is well.
func orOK(findings []Finding, check Check, text string) []Finding {
	if len(findings) == 0 {
		return []Finding{{Check: check, Verdict: OK, Text: text}}
	}
	return findings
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
