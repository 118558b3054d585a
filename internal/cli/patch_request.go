package cli

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchRequestCommand(inv *invocation) *cobra.Command {
	var options patch.RequestOptions
	var via viaFlags
	cmd := &cobra.Command{
		Use:   "request [COMPONENT] PATCH --to EMAIL...",
		Short: "Ask users to try a patch before it is released",
		Long: `Ask people, known by their git user.email, to try a patch that is not released
yet. They find the request in their inbox.`,
		Example:           `  git scmproj patch request libs/engine reads --to tester@example.com`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: inv.onComponent(app.Arity{Least: 1, Most: -1}, func(cmd *cobra.Command, component string, rest []string) (err error) {
			options.Component, options.Patch, options.To = component, rest[0], append(options.To, rest[1:]...)
			if options.Via, err = via.via(inv); err != nil {
				return err
			}
			result, err := inv.app().RequestPatch(cmd.Context(), options)
			return reportPatch(inv, result, err, func(done *patch.Requested) { inv.printRequested(done, options.Via) })
		}),
	}
	addTargetsFlag(cmd, &options.To, "ask the user with this `EMAIL`; more may follow")
	cmd.Flags().StringVarP(&options.Message, "message", "m", "", "add a `TEXT` for them")
	via.add(cmd)
	return cmd
}

func (inv *invocation) printRequested(done *patch.Requested, via patch.Via) {
	asked, to := refusal.List(done.Asked), inv.nearby(done.To)
	line := inv.did("Asked ", "Would ask ") + asked + " to try " + done.Patch + ", through " + to
	if via.Output != "" {
		line = inv.did("Wrote", "Would write") + " the request to try " + done.Patch + " to " + to
	}
	if done.WithPatch {
		line += inv.did(", which now has", ", which would get") + " the patch too"
	}
	inv.console.Done(line + ".")
	if via.Output != "" && !inv.dryRun {
		inv.console.Note("Send the file to " + asked + ", to be read with: git scmproj patch inbox " + refusal.Word(filepath.Base(via.Output)))
	}
}
