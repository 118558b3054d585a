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
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
	"github.com/scmproj/git-scmproj/meta"
)

func (inv *invocation) printStatus(report *status.Report, all bool, next string) {
	var rows []ui.Row
	if s := report.Root; s != nil && (all || needsAttention(s) || report.IsOnTopic) {
		rows = append(rows, ui.Row{{Text: s.Path, Style: ui.Bold}, branchCell(s), {Text: cmp.Or(describeStatus(s), "clean"), Style: statusStyle(s)}})
	}
	for _, s := range report.Components {
		if all || needsAttention(s) || s.Patches > 0 {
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
		inv.console.Done(statusSummary(report.Components))
	}
	inv.printChangedManifests(report.Workspace, report.ChangedManifests)
	inv.printDueSteps(report.SetupDue, report.SetupNeedsTrust)
	if next != "" {
		inv.console.Done("Next: " + strings.Replace(next, "git scmproj", inv.programWithScope(), 1))
	}
}

func (inv *invocation) printStopped(w *workspace.Workspace, stopped *stop.Summary) {
	inv.console.Say("T" + stopped.String()[1:] + ".")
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

func needsAttention(s *workspace.Status) bool {
	overridden := s.WantedBy == workspace.ByLocal && !s.Skipped
	return !s.Settled() || len(s.Changes) > 0 || s.Unpublished > 0 || s.Underway != "" || overridden ||
		s.Unadopted || s.StillAt != "" || len(s.EditedCopies) > 0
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
	case needsAttention(s):
		return ui.Yellow
	default:
		return ui.Plain
	}
}

func describeStatus(s *workspace.Status) string {
	var parts []string
	add := func(applies bool, text string) {
		if applies {
			parts = append(parts, text)
		}
	}
	add(s.Underway != "", vcs.SayUnderway(s.Underway))
	position := describePosition(s)
	add(position != "", position)
	add(s.Patches > 0 && needsAttention(s), "pinned at "+workspace.SayVersion(s.Config.Resolved, s.Patches))
	add(s.Overridden && s.WantedBy != workspace.ByLocal, "with patches that are pinned only if you name it")
	add(s.StillAt != "", "still at "+s.StillAt)
	add(s.Unadopted, "not adopted yet")
	parts = append(parts, s.Due...)
	add(len(s.EditedCopies) > 0, "you changed its copy "+refusal.List(s.EditedCopies))
	add(s.NoRemote, "no remote")
	add(s.Unpublished > 0 && !s.NoRemote, strconv.Itoa(s.Unpublished)+" unpublished")
	counts := countChanges(s.Changes)
	add(counts.Conflicted > 0, refusal.Count(counts.Conflicted, "conflict"))
	add(counts.Changed > 0, refusal.Count(counts.Changed, "file")+" changed")
	add(counts.Staged > 0 && s.Repo != nil && s.Repo.Kind() == meta.Git, strconv.Itoa(counts.Staged)+" staged")
	add(counts.Untracked > 0, strconv.Itoa(counts.Untracked)+" untracked")
	return strings.Join(parts, ", ")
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
	case needsAttention(s), s.WantedBy == "":
		return ""
	case s.WantedBy == workspace.ByBranch:
		return "at " + s.At.Revision.Short() + ", with no pin"
	case s.Config.Resolved != "":
		return "at its pin, " + vcs.Revision(s.Wanted).Short() + ", version " + workspace.SayVersion(s.Config.Resolved, s.Patches)
	default:
		return "at its pin, " + vcs.Revision(s.Wanted).Short()
	}
}

func statusSummary(statuses []*workspace.Status) string {
	var settled, selected, skipped int
	for _, s := range statuses {
		switch {
		case s.State == workspace.StateSkipped:
			skipped++
		case s.State == workspace.StateDropped:
		case s.Settled():
			settled, selected = settled+1, selected+1
		default:
			selected++
		}
	}
	summary := atRevision(settled, selected) + " and clean"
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
