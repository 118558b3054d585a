package status

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A Report is the state of a workspace.
type Report struct {
	Workspace *workspace.Workspace
	// Root is nil if that is no repository, or components were named. IsOnTopic is false on the default branch.
	Root       *workspace.Status
	IsOnTopic  bool
	Components []*workspace.Status
	// Stopped is the rebase or the like that waits for the user, if there is one.
	Stopped *stop.Summary
	// Interrupted is the command that was killed, if it is not rolled back yet.
	Interrupted *journal.Header
	DroppedPins []workspace.DroppedPin
	Unresolved  versions.Unresolved
	// ChangedManifests lists the imported manifests that have changed since. Read leaves it to the caller.
	ChangedManifests []string
	// SetupDue lists the paths whose setup steps have yet to run. Read leaves these to the caller too.
	SetupDue        []string
	SetupNeedsTrust bool

	survey       *workspace.Survey
	isRootUnread bool
}

// Read reports on the components that words name, or on all.
func Read(ctx context.Context, w *workspace.Workspace, selection workspace.Selection, words []string) (_ *Report, err error) {
	r := &Report{Workspace: w}
	if r.Interrupted, err = WarnOfInterrupted(w); err != nil {
		return nil, err
	}
	if note, err := stop.Read(w.State); err != nil {
		return nil, err
	} else if note != nil {
		if r.Stopped, err = note.SummaryNow(ctx, w); err != nil {
			return nil, err
		}
	}
	if err := r.readTrees(ctx, selection, words); err != nil || r.survey == nil {
		return r, err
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

// readTrees leaves the survey nil while a stopped command has a conflict in a meta file.
func (r *Report) readTrees(ctx context.Context, selection workspace.Selection, words []string) (err error) {
	w := r.Workspace
	if r.survey, err = w.Load(ctx, selection); err != nil && r.Stopped != nil {
		r.survey = nil
		r.Components, err = w.StatusWithoutProject(ctx)
	} else if err == nil {
		r.Components, err = r.survey.StatusOf(ctx, words)
	}
	if err != nil || len(words) > 0 || w.Repo == nil {
		return err
	}
	// The components' state is worth having without the root's.
	if r.Root, err = w.StatusOfRoot(ctx); err != nil {
		r.Root, r.isRootUnread = nil, true
		w.Warn("the root is left out: " + err.Error())
	}
	r.IsOnTopic = w.ID == "" && topics.New(ctx, w, topics.Options{}).Topic() != ""
	return context.Cause(ctx)
}

func (r *Report) trees() []*workspace.Status {
	if r.Root == nil {
		return r.Components
	}
	return append([]*workspace.Status{r.Root}, r.Components...)
}

// IsRootClean reports whether the root has no changes, and nothing under way.
func (r *Report) IsRootClean() bool {
	return r.Root == nil && !r.isRootUnread || r.Root != nil && len(r.Root.Changes) == 0 && r.Root.Underway == ""
}

// WarnOfInterrupted returns the command that was killed, if any. It comes before the meta files are
// read, since they may be half written.
func WarnOfInterrupted(w *workspace.Workspace) (*journal.Header, error) {
	interrupted, err := w.Interrupted()
	if interrupted == nil {
		return nil, err
	}
	only := "roll it back"
	if interrupted.IsUndo() {
		only = "finish it"
	}
	w.Warn("the " + interrupted.Name() + " was interrupted\nrepair the workspace: git scmproj checkout\nor only " + only + ": git scmproj undo")
	return &interrupted.Header, nil
}

// Settled reports whether every component is at its revision and clean.
func (r *Report) Settled() bool {
	return r.Interrupted == nil && r.Stopped == nil && !slices.ContainsFunc(r.Components, func(s *workspace.Status) bool { return !s.Settled() })
}

// Project returns the project that the report is about, or nil if its files cannot be read for a conflict.
func (r *Report) Project() *workspace.Project {
	if r.survey == nil {
		return nil
	}
	return r.survey.Root
}

// Survey returns what the report was made from, or nil if the meta files could not be read.
func (r *Report) Survey() *workspace.Survey { return r.survey }
