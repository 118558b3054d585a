package pr

import (
	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Report lists a topic's pull requests in the order in which they land.
type Report struct {
	DryRun bool `json:"dryRun"`
	// Topic is empty if the root is on none. Base is the root's branch that it is for.
	Topic        string  `json:"topic"`
	Base         string  `json:"base"`
	PullRequests []Entry `json:"pullRequests"`
	// Missing lists the repositories that have commits to merge, and no open pull request.
	Missing []refusal.Reason `json:"missing"`
	// HasLanded is set once nothing is left to merge.
	HasLanded bool `json:"landed"`
}

// An Entry is one pull request. In a dry run, one that would be opened has no number.
type Entry struct {
	Path     string       `json:"path"`
	Number   int          `json:"number"`
	URL      string       `json:"url"`
	State    forge.State  `json:"state"`
	Title    string       `json:"title"`
	IsDraft  bool         `json:"draft"`
	Head     forge.Branch `json:"head"`
	Base     string       `json:"base"`
	Revision vcs.Revision `json:"revision"`
	// Landed is the commit of Base that holds its changes.
	Landed  vcs.Revision `json:"landed,omitempty"`
	Actions []Action     `json:"actions"`
	// Standing is there for an open one that was looked at.
	*Standing
}

// A Standing says whether an open pull request can be merged.
type Standing struct {
	Review    forge.Review    `json:"review"`
	Approvals int             `json:"approvals"`
	Checks    []forge.Check   `json:"checks"`
	Conflicts forge.Conflicts `json:"conflicts"`
	// Style is the one that it would be merged in.
	Style    forge.Style      `json:"style"`
	Blockers []refusal.Reason `json:"blockers"`
}

// OnlyPins is the state of a conflict that Merge settles.
const OnlyPins forge.Conflicts = "pins"

// An Action is something that a command has done with a pull request.
type Action string

const (
	Opened   Action = "opened"
	Updated  Action = "updated"
	Repinned Action = "repinned"
	Merged   Action = "merged"
)

func NewReport(dryRun bool) *Report {
	return &Report{DryRun: dryRun, PullRequests: []Entry{}, Missing: []refusal.Reason{}}
}

func (s *set) report(dryRun bool) *Report {
	report := NewReport(dryRun)
	report.Topic, report.Base = s.at.Branch, s.root.Base
	for _, m := range s.members {
		if m.landed == "" && !m.isOpen() {
			report.Missing = append(report.Missing, refusal.Because(m.Path, m.whyNoneIsOpen()))
		}
		if m.pr != nil {
			report.PullRequests = append(report.PullRequests, m.entry())
		}
	}
	report.HasLanded = len(s.unlanded()) == 0 && len(report.PullRequests) > 0
	return report
}

func (m *member) entry() Entry {
	pr := m.pr
	entry := Entry{
		Path: m.Path, Number: pr.Number, URL: pr.URL, State: pr.State, Title: pr.Title, IsDraft: pr.IsDraft,
		Head: pr.Head, Base: pr.Base, Revision: pr.Tip, Landed: m.landed, Actions: append([]Action{}, m.actions...),
	}
	if m.isJudged && m.isOpen() && m.landed == "" {
		entry.Standing = &Standing{
			Review: m.standing.Review, Approvals: m.standing.Approvals, Checks: append([]forge.Check{}, m.standing.Checks...),
			Conflicts: m.conflicts, Style: m.style, Blockers: append([]refusal.Reason{}, m.reasons()...),
		}
	}
	return entry
}

// afterLanding is the advice for a topic that is over.
func afterLanding(base string) string {
	return "bring it here: git scmproj switch " + refusal.Word(base) + " && git scmproj pull"
}

// Next is the advice once all has landed.
func (r *Report) Next() string { return afterLanding(r.Base) }
