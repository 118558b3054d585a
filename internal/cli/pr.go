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
		Use:   "pr COMMAND",
		Short: "Open, review and merge a topic's pull requests",
		Long: `A topic branch needs a pull request in each repository that it changes. These
commands treat them as one, on GitHub, GitLab, Gitea and Forgejo. The token is
git's password for the server, or a variable such as GH_TOKEN.`,
		Example: `  git scmproj pr create
  git scmproj pr merge --squash`,
		Args: knownCommand,
		RunE: showHelp,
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
