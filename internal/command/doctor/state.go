package doctor

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

func (e *examination) journal() []Finding {
	interrupted, err := e.Workspace.Interrupted()
	if err != nil {
		return []Finding{failed(Journal, "", err)}
	}
	if interrupted != nil {
		mended := "rolled back"
		if interrupted.IsUndo() {
			mended = "finished"
		}
		return []Finding{mendable(Journal, "", "the "+interrupted.Name()+" was interrupted, and has to be "+mended, "git scmproj undo")}
	}
	if _, err := e.Workspace.Site().History(); err != nil {
		return []Finding{failed(Journal, "", err)}
	}
	return orOK(nil, Journal, "no command was interrupted")
}

// parked shows the work that is out of sight in the state directory.
func (e *examination) parked(ctx context.Context) []Finding {
	var findings []Finding
	warn := func(dir, text, next string) {
		findings = append(findings, Finding{Check: Parked, Verdict: Warning, Subject: e.fromRoot(dir), Text: text, Next: next})
	}
	parked := e.heldIn(state.Parked)
	for _, dir := range parked {
		repo, err := e.Systems.Open(dir)
		if err != nil {
			warn(dir, "this parked component cannot be opened: "+err.Error(), "take from it what you need, and delete it")
		} else if work := vcs.WorkIn(ctx, repo); !work.IsNone() {
			warn(dir, "this parked component holds "+work.String(), "it is an ordinary repository: take from it what you need")
		}
	}
	if pending, err := e.Workspace.Site().Pending(); pending == nil && err == nil {
		for _, dir := range e.heldIn(state.Transit) {
			warn(dir, "a command that was rolled back could not put this component in its place", "move it to where you want it")
		}
	}
	return orOK(findings, Parked, refusal.Count(len(parked), "parked component")+", none with changes or unpublished commits")
}

// heldIn returns the absolute paths of what lies in an area of the state directory.
func (e *examination) heldIn(area state.Area) []string {
	slots, _ := e.Workspace.State.Slots(area)
	var dirs []string
	for _, slot := range slots.All() {
		dirs = append(dirs, e.Workspace.State.SlotPath(slot))
	}
	return dirs
}
