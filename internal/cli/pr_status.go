package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/pr"
	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPRStatusCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:               "status",
		Short:             "Show the reviews, checks and conflicts of each",
		Long:              `Show the topic's pull requests, and what keeps each from being merged.`,
		Example:           `  git scmproj pr status`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			report, err := inv.app().PullRequests(cmd.Context())
			if err != nil {
				return inv.refusePullRequests(err)
			}
			return show(inv, pullRequestsDocument{report, refusalsOf(nil)}, func() { inv.printPullRequests(report) })
		},
	}
}

func (inv *invocation) printPullRequests(report *pr.Report) {
	var rows []ui.Row
	for _, entry := range report.PullRequests {
		state := string(entry.State)
		if entry.IsDraft && entry.State == forge.Open {
			state = "draft"
		}
		row := ui.Row{{Text: entry.Path, Style: ui.Bold}, {Text: state}, {}, {}, {}, {Text: entry.URL}}
		if entry.Standing != nil {
			row[2], row[3], row[4] = reviewCell(entry.Review), checksCell(entry.Checks), conflictsCell(entry.Conflicts)
		}
		rows = append(rows, row)
	}
	inv.console.Table(rows)
	if len(rows) > 0 {
		inv.console.Say("")
	}
	switch blockers := report.AllBlockers(); {
	case len(blockers) > 0:
		rows = nil
		for _, reason := range blockers {
			for i, line := range strings.Split(reason.Problem+"\n"+reason.Next, "\n") {
				row := ui.Row{{Style: ui.Bold}, {Text: line}}
				if i == 0 {
					row[0].Text = reason.Subject
				}
				rows = append(rows, row)
			}
		}
		inv.console.Table(rows)
	case report.HasLanded:
		inv.console.Say("The topic has landed. To " + report.Next())
	case len(rows) > 0:
		inv.console.Say("All can be merged: git scmproj pr merge")
	case report.Topic == "":
		inv.console.Say("The root is on no topic, so it has no pull requests.")
	default:
		inv.console.Say(report.Topic + " has no commit that " + report.Base + " lacks.")
	}
}

func reviewCell(review forge.Review) ui.Cell {
	switch review {
	case forge.Approved:
		return ui.Cell{Text: "approved", Style: ui.Green}
	case forge.ChangesRequested:
		return ui.Cell{Text: "changes requested", Style: ui.Red}
	case forge.ReviewRequired:
		return ui.Cell{Text: "needs approval", Style: ui.Yellow}
	default:
		return ui.Cell{Text: "no review"}
	}
}

func checksCell(checks []forge.Check) ui.Cell {
	counts := map[forge.CheckState]int{}
	for _, check := range checks {
		counts[check.State]++
	}
	switch {
	case counts[forge.Failed] > 0:
		return ui.Cell{Text: refusal.Count(counts[forge.Failed], "check") + " failed", Style: ui.Red}
	case counts[forge.Pending] > 0:
		return ui.Cell{Text: refusal.Count(counts[forge.Pending], "check") + " pending", Style: ui.Yellow}
	case len(checks) > 0:
		return ui.Cell{Text: refusal.Count(len(checks), "check") + " passed", Style: ui.Green}
	default:
		return ui.Cell{Text: "no checks"}
	}
}

func conflictsCell(conflicts forge.Conflicts) ui.Cell {
	switch conflicts {
	case forge.InConflict:
		return ui.Cell{Text: "conflicts", Style: ui.Red}
	case pr.OnlyPins:
		return ui.Cell{Text: "only pins conflict"}
	case forge.NoConflict:
		return ui.Cell{Text: "no conflict"}
	default:
		return ui.Cell{Text: "conflicts unknown", Style: ui.Yellow}
	}
}
