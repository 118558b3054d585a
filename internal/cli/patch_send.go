package cli

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchSendCommand(inv *invocation) *cobra.Command {
	var options patch.SendOptions
	var via viaFlags
	cmd := &cobra.Command{
		Use:   "send [COMPONENT] --name NAME [COMMIT...]",
		Short: "Send commits to the library, and keep working",
		Long: `Push the named commits, or all unpublished ones, to the library as the branch
patch/NAME. The component is then on that branch, with your other commits on
top. Its files do not change.

To add to a patch, give its name again. On a patch's branch, --name may be left
out.`,
		Example:           `  git scmproj patch send libs/engine --name reads HEAD~1`,
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: inv.onComponent(app.Arity{Most: -1}, func(cmd *cobra.Command, component string, rest []string) (err error) {
			options.Component, options.Commits = component, rest
			if options.Via, err = via.via(inv); err != nil {
				return err
			}
			result, err := inv.app().SendPatch(cmd.Context(), options)
			return reportPatch(inv, result, err, func(sent *patch.Sent) { inv.printSent(sent, options.Via) })
		}),
	}
	cmd.Flags().StringVar(&options.Name, "name", "", "call the patch `NAME`")
	via.add(cmd)
	return cmd
}

func (inv *invocation) printSent(sent *patch.Sent, via patch.Via) {
	verb := inv.did("Sent", "Would send")
	if via.Output != "" {
		verb = inv.did("Wrote", "Would write")
	}
	branch, to := "patch/"+sent.Patch, inv.nearby(sent.To)
	if len(sent.Commits) == 0 {
		inv.console.Done("No new commit: " + branch + inv.did(" is in ", " would be in ") + to + ".")
	} else {
		inv.console.Done(fmt.Sprintf("%s %s to %s, on top of %s:", verb, branch, to, sent.Base.Short()))
	}
	for _, commit := range sent.Commits {
		inv.console.Done("  " + commit.Revision.Short() + " " + commit.Subject)
	}
	if sent.WithPatch && len(sent.Commits) > 0 {
		inv.console.Tell(sent.Label() + ": the patch's earlier commits" + inv.did(" went", " would go") + " along, as the library lacked them")
	}
	inv.printActions(sent.Actions)
	if sent.Unsent > 0 {
		inv.console.Done("Unpublished, on top of the patch: " + refusal.Count(sent.Unsent, "other commit") + " of yours.")
	}
	if sent.BuildsOn != "" {
		inv.console.Tell(sent.Label() + ": the patch builds on the patch " + sent.BuildsOn + ", which a merge releases along with it")
	}
	if sent.LeftBranch != "" && !inv.dryRun {
		inv.console.Note(sent.Label() + ": the branch " + sent.LeftBranch + " keeps your commits in their old order")
	}
	switch {
	case inv.dryRun:
	case via.Output != "":
		inv.console.Note("Send the file on; whoever gets it runs: git scmproj patch inbox " + refusal.Word(filepath.Base(via.Output)))
	case via.Remote != "" && sent.ToFork:
		inv.console.Note("Tell the maintainer, who runs once in the library: git scmproj patch inbox . --remote " + refusal.Word(sent.To))
	}
}
