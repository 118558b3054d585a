package cli

import (
	"cmp"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

const (
	dryRunNote  = "This was a dry run: nothing was changed."
	patchUntold = "A dry run cannot tell whether the test of a patch or a release passes, or a server accepts what is sent."
	pushUntold  = "A dry run sends nothing, so it cannot tell whether a hook or the server turns a push down."
)

// resultDocument is the JSON of a command that changes the workspace.
type resultDocument struct {
	*engine.Result
	// Refusals lists the components that could not move.
	Refusals []refusal.Reason `json:"refusals"`
}

// report prints what the engine did, and passes its error on. There may be both, under --keep-going.
// closing, if set, prints the last lines of a success.
func (inv *invocation) report(result *engine.Result, err error, closing func()) error {
	if result == nil {
		return inv.refuse(err)
	}
	return cmp.Or(err, show(inv, resultDocument{Result: result, Refusals: refusalsOf(err)}, func() {
		if inv.printResult(result); err == nil && closing != nil {
			closing()
		}
	}))
}

// refuse passes on the error of a command that changed nothing. If that names components, a program gets them as a document.
func (inv *invocation) refuse(err error) error {
	if err == nil {
		return nil
	}
	return inv.refuseWith(err, func() {})
}

// refuseWith is refuse, with more to say to a person.
func (inv *invocation) refuseWith(err error, text func()) error {
	nothing := engine.NewResult(inv.dryRun)
	return cmp.Or(err, render(inv, func() (resultDocument, error) {
		document := resultDocument{Result: nothing, Refusals: refusalsOf(err)}
		if len(document.Refusals) == 0 {
			return document, err
		}
		return document, nil
	}, func() error {
		text()
		return nil
	}))
}

// printResult prints a line for each action, the notes on the user's work, and in a dry run the diffs.
func (inv *invocation) printResult(result *engine.Result) {
	if result.DryRun || !inv.console.Quiet {
		rows := make([]ui.Row, len(result.Actions))
		for i, action := range result.Actions {
			rows[i] = ui.Row{{Text: action.Path, Style: ui.Bold}, actionCell(action.Kind, result.DryRun), {Text: actionDetail(action)}}
		}
		inv.console.Table(rows)
	}
	for _, action := range result.Actions {
		for _, note := range action.Notes {
			inv.console.Tell(action.Path + ": " + note)
		}
	}
	if result.DryRun {
		for _, file := range result.Files {
			inv.console.Diff(file.Diff)
		}
		for _, sentence := range result.Untold {
			inv.console.Tell(sentence)
		}
		inv.console.Note(dryRunNote)
	}
}

// noteUntold says what a dry run cannot tell, with --json too.
func (inv *invocation) noteUntold(sentence string) {
	if inv.dryRun {
		inv.console.Note(sentence)
	}
}

// done prints the closing line of a command that really changed something. It is text for a person.
func (inv *invocation) done(line string) {
	if !inv.dryRun {
		inv.console.Done(line)
	}
}

// verbCell says what a command did, or in a dry run would do.
func (inv *invocation) verbCell(did, do string) ui.Cell {
	if inv.dryRun {
		did = "would " + do
	}
	return ui.Cell{Text: did, Style: ui.Green}
}

// printChanges is printResult for a command whose changes are not the engine's.
func (inv *invocation) printChanges(rows []ui.Row) {
	if inv.dryRun || !inv.console.Quiet {
		inv.console.Table(rows)
	}
	inv.noteUntold(dryRunNote)
}

func actionCell(kind engine.ActionKind, dryRun bool) ui.Cell {
	cell := ui.Cell{Text: string(kind), Style: ui.Green}
	if kind == engine.Kept || kind == engine.Left || kind == engine.Parked {
		cell.Style = ui.Yellow
	}
	if dryRun {
		cell.Text = "would " + map[engine.ActionKind]string{
			engine.Cloned: "clone", engine.Returned: "return", engine.Adopted: "adopt", engine.Moved: "move",
			engine.Rebased: "rebase", engine.Merged: "merge", engine.Kept: "keep", engine.Relocated: "relocate",
			engine.Repointed: "repoint", engine.Pinned: "pin", engine.Parked: "park", engine.Left: "leave",
			engine.Unfetched: "fetch", engine.Fetched: "fetch", engine.Committed: "commit", engine.Uncommitted: "uncommit",
		}[kind]
	}
	return cell
}

func actionDetail(action engine.Action) string {
	var parts []string
	version := workspace.SayVersion(action.Version, action.Patches)
	if action.OldVersion != "" && action.OldVersion != action.Version {
		parts = append(parts, action.OldVersion+" -> "+cmp.Or(version, "none"))
	} else if action.Version != "" {
		parts = append(parts, version)
	}
	position := action.To.Short()
	if action.From != "" && action.To != "" && action.From != action.To {
		position = action.From.Short() + " -> " + position
	}
	if action.To != "" && action.Branch != "" {
		position += " on " + action.Branch
	}
	if position != "" {
		parts = append(parts, position)
	}
	if action.OldPath != "" {
		parts = append(parts, "from "+action.OldPath)
	}
	if action.URL != "" {
		parts = append(parts, "origin is now "+action.URL)
	}
	if action.Kind == engine.Parked {
		parts = append(parts, "returns when the project lists it again")
	}
	if action.Unknown {
		parts = append(parts, "any components of its own are unknown until then")
	}
	return strings.Join(parts, ", ")
}

// changedFiles names the files that a command wrote, which may be a subproject's.
func changedFiles(result *engine.Result) string {
	var paths []string
	for _, file := range result.Files {
		paths = append(paths, file.Path)
	}
	return "Changed " + cmp.Or(refusal.List(paths), "no file") + "."
}

// refusalsOf returns the reasons that err lists, for a JSON document.
func refusalsOf(err error) []refusal.Reason {
	if refused, ok := errors.AsType[*refusal.Error](err); ok && len(refused.Reasons) > 0 {
		return refused.Reasons
	}
	return []refusal.Reason{}
}
