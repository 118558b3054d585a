package cli

import (
	"cmp"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/status"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
	"github.com/scmproj/git-scmproj/meta"
)

func (inv *invocation) printStatus(report *status.Report, all bool, next string) {
	var rows []ui.Row
	if s := report.Root; s != nil && (all || status.NeedsAttention(s) || report.IsOnTopic) {
		rows = append(rows, ui.Row{{Text: s.Path, Style: ui.Bold}, branchCell(s), {Text: cmp.Or(describeStatus(s), "clean"), Style: statusStyle(s)}})
	}
	for _, s := range report.Components {
		if all || status.NeedsAttention(s) || s.Patches > 0 {
			rows = append(rows, ui.Row{{Text: s.Path, Style: ui.Bold}, branchCell(s), {Text: describeStatus(s), Style: statusStyle(s)}})
		}
	}
	inv.console.Table(rows)
	if len(rows) > 0 {
		inv.console.Done("")
	}
	if report.Stopped != nil {
		inv.printStopped(report.Workspace, report.Stopped)
	} else {
		inv.console.Done(statusSummary(report))
	}
	inv.printChangedManifests(report.Workspace, report.ChangedManifests)
	inv.printDueSteps(report.SetupDue, report.SetupNeedsTrust)
	if next != "" {
		inv.console.Done("Next: " + strings.Replace(next, "git scmproj", inv.programWithScope(), 1))
	}
}

func (inv *invocation) printStopped(w *workspace.Workspace, stopped *stop.Summary) {
	inv.console.Say(refusal.Capital(stopped.String()) + ".")
	for _, file := range stopped.Conflicts {
		inv.console.Say("  conflict: " + w.FromCwd(file))
	}
	inv.console.Done("To put everything back: git scmproj " + string(stopped.Command) + " --abort")
}

// printFiles prints the lines of git status --short.
func (inv *invocation) printFiles(w *workspace.Workspace, files []status.File) {
	fromHere := func(file string) string {
		if file = w.FromCwd(file) + file[len(path.Clean(file)):]; strings.Contains(file, " ") || strconv.Quote(file) != `"`+file+`"` {
			return strconv.Quote(file)
		}
		return file
	}
	for _, file := range files {
		if file.From != "" {
			inv.console.Say(file.Code + " " + fromHere(file.From) + " -> " + fromHere(file.Path))
		} else {
			inv.console.Say(file.Code + " " + fromHere(file.Path))
		}
	}
}

func branchCell(s *workspace.Status) ui.Cell {
	if s.At.Branch == "" && s.Repo != nil && s.Repo.Kind() == meta.Git {
		return ui.Cell{Text: "(detached)", Style: ui.Dim}
	}
	return ui.Cell{Text: s.At.Branch, Style: ui.Cyan}
}

func statusStyle(s *workspace.Status) ui.Style {
	switch {
	case s.State == workspace.StateMissing || s.Underway != "":
		return ui.Red
	case status.NeedsAttention(s):
		return ui.Yellow
	default:
		return ui.Plain
	}
}

func describeStatus(s *workspace.Status) string {
	var parts phrases
	parts.add(s.Underway != "", vcs.SayUnderway(s.Underway))
	position := describePosition(s)
	parts.add(position != "", position)
	parts.add(s.Patches > 0 && status.NeedsAttention(s), "pinned at "+workspace.SayVersion(s.Config.Resolved, s.Patches))
	parts.add(s.Overridden && s.WantedBy != workspace.ByLocal, "with changes from elsewhere, which commit does not pin")
	parts.add(s.StillAt != "", "still at "+s.StillAt)
	parts.add(s.Unadopted, "not adopted yet")
	parts = append(parts, s.Due...)
	parts.add(len(s.EditedCopies) > 0, "you changed its copy "+refusal.List(s.EditedCopies))
	parts.add(s.NoRemote, "no remote")
	parts.add(s.Unpublished > 0 && !s.NoRemote, strconv.Itoa(s.Unpublished)+" unpublished")
	counts := status.CountChanges(s.Changes)
	parts.add(counts.Conflicted > 0, refusal.Count(counts.Conflicted, "conflict"))
	parts.add(counts.Changed > 0, refusal.Count(counts.Changed, "file")+" changed")
	parts.add(counts.Staged > 0 && s.Repo != nil && s.Repo.Kind() == meta.Git, strconv.Itoa(counts.Staged)+" staged")
	parts.add(counts.Untracked > 0, strconv.Itoa(counts.Untracked)+" untracked")
	return parts.String()
}

func describePosition(s *workspace.Status) string {
	wanted, against := "its pin", ""
	if s.WantedBy != workspace.BySnapshot {
		wanted = wantedText(s.Component)
		against = " of " + wanted
	}
	switch s.State {
	case workspace.StateOK:
		return describeSettled(s)
	case workspace.StateAhead:
		if s.Stale {
			return fmt.Sprintf("%s went back by %d", wanted, s.Ahead)
		}
		return fmt.Sprintf("%d ahead%s", s.Ahead, against)
	case workspace.StateBehind:
		return fmt.Sprintf("behind %s by %d", wanted, s.Behind)
	case workspace.StateDiverged:
		if s.CutOff {
			return "off " + wanted + ", too shallow to tell how far"
		}
		return fmt.Sprintf("diverged from %s: %d ahead, %d behind", wanted, s.Ahead, s.Behind)
	case workspace.StateUnfetched:
		return wanted + " is not fetched yet"
	case workspace.StateDropped:
		return "dropped from the project"
	default:
		return string(s.State)
	}
}

func describeSettled(s *workspace.Status) string {
	switch {
	case s.WantedBy == workspace.ByLocal && s.Wanted == "":
		return "follows " + s.Source.Branch + " (local)"
	case s.WantedBy == workspace.ByLocal || s.WantedBy == workspace.ByConfig:
		return "at " + wantedText(s.Component)
	case status.NeedsAttention(s), s.WantedBy == "":
		return ""
	case s.WantedBy == workspace.ByBranch:
		return "at " + s.At.Revision.Short() + ", with no pin"
	case s.Config.Resolved != "":
		return "at its pin, " + vcs.Revision(s.Wanted).Short() + ", version " + workspace.SayVersion(s.Config.Resolved, s.Patches)
	default:
		return "at its pin, " + vcs.Revision(s.Wanted).Short()
	}
}

func statusSummary(report *status.Report) string {
	selected, clean, skipped := report.CountComponents()
	summary := atRevision(clean, selected) + " and clean"
	if selected == 0 {
		summary = "There are no components to check out"
	}
	if skipped > 0 {
		summary += fmt.Sprintf("; %d skipped", skipped)
	}
	return summary + "."
}

// programWithScope starts a command that sees the same components as this one.
func (inv *invocation) programWithScope() string {
	words := []string{"git scmproj"}
	if inv.top {
		words = append(words, "--top")
	}
	for _, subset := range inv.subsets {
		words = append(words, "--subset", refusal.Word(subset))
	}
	if inv.alt != "" {
		words = append(words, "--alt", refusal.Word(inv.alt))
	}
	return strings.Join(words, " ")
}

func (inv *invocation) printDueSteps(paths []string, needsTrust bool) {
	if len(paths) == 0 {
		return
	}
	next := "to run it: git scmproj checkout"
	if needsTrust {
		next = "to read the commands and decide: git scmproj trust"
	}
	inv.console.Done("Setup is due in " + refusal.List(paths) + "; " + next)
}

func (inv *invocation) printChangedManifests(w *workspace.Workspace, files []string) {
	for _, file := range files {
		file = w.FromCwd(file)
		inv.console.Done(file + " has changed since the last import; to follow it: git scmproj import " + refusal.Word(advice.NoOption(file)))
	}
}
