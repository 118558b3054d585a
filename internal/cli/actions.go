package cli

import (
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// printResult is printActions, and in a dry run prints the diffs too.
func (inv *invocation) printResult(result *engine.Result) {
	inv.printActions(result.Actions)
	for _, sentence := range result.Remarks {
		inv.printRows([]ui.Row{{{Text: sentence}}})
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

// printActions prints a line for each action, and the notes on the user's work.
func (inv *invocation) printActions(actions []engine.Action) {
	rows := make([]ui.Row, len(actions))
	for i, action := range actions {
		rows[i] = ui.Row{{Text: action.Path, Style: ui.Bold}, inv.outcomeCell(action), {Text: actionDetail(action)}}
	}
	inv.printRows(rows)
	for _, action := range actions {
		for _, note := range action.Notes {
			inv.console.Tell(action.Path + ": " + note)
		}
	}
}

// outcomeCell tells a change of branch from a move, for which the JSON has one word.
func (inv *invocation) outcomeCell(action engine.Action) ui.Cell {
	if action.Kind == engine.Moved && action.From == action.To && action.OldBranch != action.Branch {
		return inv.verbCell("switched", "switch")
	}
	return actionCell(action.Kind, inv.dryRun)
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
	var parts phrases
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
	parts.add(position != "", position)
	parts.add(action.OldPath != "", "from "+action.OldPath)
	parts.add(action.URL != "", "origin is now "+action.URL)
	parts.add(action.Kind == engine.Parked && !action.WasAdded, "returns when the project lists it again")
	parts.add(action.WasAdded, "was not here before; kept until it is needed again")
	parts.add(action.Unknown, "any components of its own are unknown until then")
	return parts.String()
}

// changedFiles names the files that a command wrote, which may be a subproject's.
func changedFiles(result *engine.Result) string {
	var paths []string
	for _, file := range result.Files {
		paths = append(paths, file.Path)
	}
	return "Changed " + cmp.Or(refusal.List(paths), "no file") + "."
}

// printPlacements says which components were put on another branch.
func (inv *invocation) printPlacements(placements []*topics.Placement) {
	verb := inv.did("put on", "would be put on")
	for _, p := range placements {
		text := p.Path + ": " + verb + " the branch " + p.Branch + ", from " + cmp.Or(p.From, "a detached HEAD")
		inv.console.Note(strings.Join(append([]string{text}, p.Notes...), "\n"))
	}
}
