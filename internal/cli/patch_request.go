package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newPatchRequestCommand(a *app) *cobra.Command {
	var options patch.RequestOptions
	var via viaFlags
	cmd := &cobra.Command{
		Use:   "request COMPONENT PATCH --to EMAIL...",
		Short: "Ask users to try a patch before it is released",
		Long: `Ask people, known by their git user.email, to try a patch that is in no release branch. They find the
request in their inbox. A patch that came through a fork or a file goes along, so that they can get it.`,
		Example:           `  git scmproj patch request libs/engine short-reads --to tester@example.com -m 'Does this fix your crash?'`,
		Args:              cobra.MinimumNArgs(2),
		ValidArgsFunction: a.completeComponentFirst,
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Component, options.Patch, options.To, options.Via = args[0], args[1], distinctTargets(options.To, args[2:]), via.via(a)
			for _, address := range options.To {
				if err := record.CheckAddress(address); err != nil {
					return usageError(err.Error())
				}
			}
			ask := func(s *patch.Session) (*patch.Requested, error) { return s.Request(cmd.Context(), options) }
			return runPatch(cmd.Context(), a, ask, func(done *patch.Requested) { a.printRequested(done, options.Via) })
		},
	}
	addTargetsFlag(cmd, &options.To, "ask the user with this `EMAIL`; more may follow")
	cmd.Flags().StringVarP(&options.Message, "message", "m", "", "add a `TEXT` for them")
	via.add(cmd, "the request")
	return cmd
}

func (a *app) printRequested(done *patch.Requested, via patch.Via) {
	asked, to := refusal.List(done.Asked), a.nearby(done.To)
	line := a.did("Asked ", "Would ask ") + asked + " to try " + done.Patch + ", through " + to
	if via.Output != "" {
		line = a.did("Wrote", "Would write") + " the request to try " + done.Patch + " to " + to
	}
	if done.WithPatch {
		line += a.did(", which now has", ", which would get") + " the patch too"
	}
	a.console.Done(line + ".")
	if via.Output != "" && !a.dryRun {
		a.console.Note("Send the file to " + asked + ", to be read with: git scmproj patch inbox FILE")
	}
}
