package status

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A Report is the state of a workspace.
type Report struct {
	Workspace  *workspace.Workspace
	Components []*workspace.Status
	// Interrupted is the command that was killed, if it is not rolled back yet.
	Interrupted *journal.Header
	DroppedPins []workspace.DroppedPin
	Unresolved  versions.Unresolved

	survey *workspace.Survey
}

// Read reports on the components that words name, or on all.
func Read(ctx context.Context, w *workspace.Workspace, selection workspace.Selection, words []string) (_ *Report, err error) {
	r := &Report{Workspace: w}
	if r.Interrupted, err = WarnOfInterrupted(w); err != nil {
		return nil, err
	}
	if r.survey, err = w.Load(ctx, selection); err != nil {
		return nil, err
	}
	if r.Components, err = r.survey.StatusOf(ctx, words); err != nil {
		return nil, err
	}
	if r.DroppedPins, err = workspace.DroppedPins(ctx, w, r.survey); err != nil {
		return nil, err
	}
	r.Unresolved = versions.Glance(ctx, w, r.survey.Root)
	for _, reason := range r.Unresolved.Warnings {
		w.Warn(strings.TrimSpace(reason.Problem + "\n" + reason.Next))
	}
	return r, nil
}

// WarnOfInterrupted returns the command that was killed, if any. It comes before the meta files are
// read, since they may be half written.
func WarnOfInterrupted(w *workspace.Workspace) (*journal.Header, error) {
	interrupted, err := w.Interrupted()
	if interrupted == nil {
		return nil, err
	}
	w.Warn("the " + interrupted.Name() + " was interrupted\n" +
		"repair the workspace: git scmproj checkout\nor only roll it back: git scmproj undo")
	return &interrupted.Header, nil
}

// Settled reports whether every component is at its revision and clean.
func (r *Report) Settled() bool {
	return r.Interrupted == nil && !slices.ContainsFunc(r.Components, func(s *workspace.Status) bool { return !s.Settled() })
}
