package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/pr"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

type pullRequestsDocument struct {
	*pr.Report
	Refusals []refusal.Reason `json:"refusals"`
}

func newPRCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use: "pr COMMAND", Short: "Open, follow and land a topic's pull requests",
		Long: `Treat the pull requests that a topic needs, one in each repository that has commits, as one review. It works with
GitHub, GitLab, Gitea and Forgejo. For a server of your own, set scmproj.<url>.forge in git to one of those names.
The token is git's password for that server, or is in the variable that the forge's own program reads.`,
		Example: "  git scmproj pr create\n  git scmproj pr status\n  git scmproj pr merge --squash",
		Args:    knownCommand,
		RunE:    showHelp,
	}
	cmd.AddCommand(newPRCreateCommand(inv), newPRStatusCommand(inv), newPRCheckoutCommand(inv), newPRMergeCommand(inv))
	return cmd
}

// printPullRequestActions prints a line for each pull request. idle is the word for one to which nothing was done.
func (inv *invocation) printPullRequestActions(report *pr.Report, idle func(pr.Entry) string) {
	var rows []ui.Row
	for _, entry := range report.PullRequests {
		var did, do []string
		for _, action := range entry.Actions {
			did = append(did, string(action))
			do = append(do, map[pr.Action]string{pr.Opened: "open", pr.Updated: "update", pr.Repinned: "repin", pr.Merged: "merge"}[action])
		}
		verb := inv.verbCell(strings.Join(did, ", "), strings.Join(do, ", "))
		if len(did) == 0 {
			verb = ui.Cell{Text: idle(entry)}
		}
		rows = append(rows, ui.Row{{Text: entry.Path, Style: ui.Bold}, verb, {Text: cmp.Or(entry.URL, entry.Head.Name+" -> "+entry.Base)}, {Text: entry.Landed.Short()}})
	}
	inv.console.Table(rows)
}

// refusePullRequests is refuse for a pr command that has no report.
func (inv *invocation) refusePullRequests(err error) error {
	if len(refusalsOf(err)) == 0 {
		return err
	}
	return cmp.Or(err, show(inv, pullRequestsDocument{pr.NewReport(inv.dryRun), refusalsOf(err)}, func() {}))
}
