package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newSubscribeCommand(inv *invocation) *cobra.Command {
	var given subscription.Subscription
	cmd := &cobra.Command{
		Use:   "subscribe [COMPONENT [BRANCH...]]",
		Short: "Get a library's releases as they come",
		Long: `Subscribe to release branches of a component's library, on this machine only.
"git scmproj pull" then merges what is new there, and keeps it if your test
passes.

Run it again to add a branch or change a setting (--report=false, --test='').
With no argument, list the subscriptions.`,
		Example:           `  git scmproj subscribe libs/engine stable --test 'make check' --report`,
		ValidArgsFunction: inv.completeComponentFirst,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && !hasOwnFlag(cmd) {
				return inv.listSubscriptions(cmd)
			}
			component, branches, err := inv.app().SplitComponent(cmd.Context(), args, app.Arity{Most: -1})
			if err != nil {
				return err
			}
			set := func(wanted *subscription.Subscription) { setGiven(cmd.Flags(), &given, wanted) }
			result, err := inv.app().Subscribe(cmd.Context(), component, branches, set)
			return reportPatch(inv, result, err, func(done *patch.Subscriptions) {
				if inv.printSubscriptions(done); len(branches) > 0 {
					inv.done("What is new there comes with each pull. To get it now: git scmproj patch sync")
				} else if done.Subscriptions[0].Path == "." {
					inv.done("To see new patches and reports: git scmproj patch inbox")
				}
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&given.Test, "test", "", "keep a release only if the shell command `CMD` succeeds on it")
	flags.BoolVar(&given.InPlace, "in-place", false, "run the test in the component itself, not in a temporary worktree")
	flags.BoolVar(&given.Report, "report", false, "tell the maintainer of each failure, once")
	flags.StringVar(&given.Remote, "remote", "", "send patches and reports to a fork: a `URL`, or a remote of the component")
	flags.BoolVar(&given.AutoSwitch, "auto-switch", false, "switch to a subscribed branch once it has your patch")
	flags.BoolVar(&given.Maintain, "maintain", false, "show new patches and reports after each pull")
	return cmd
}

// setGiven changes only the settings whose flags were typed.
func setGiven(flags *pflag.FlagSet, given, wanted *subscription.Subscription) {
	for name, set := range map[string]func(){
		"test":        func() { wanted.Test = given.Test },
		"in-place":    func() { wanted.InPlace = given.InPlace },
		"report":      func() { wanted.Report = given.Report },
		"remote":      func() { wanted.Remote = given.Remote },
		"auto-switch": func() { wanted.AutoSwitch = given.AutoSwitch },
		"maintain":    func() { wanted.Maintain = given.Maintain },
	} {
		if flags.Changed(name) {
			set()
		}
	}
}

func hasOwnFlag(cmd *cobra.Command) (has bool) {
	cmd.LocalNonPersistentFlags().VisitAll(func(flag *pflag.Flag) { has = has || flag.Changed })
	return has
}

func (inv *invocation) listSubscriptions(cmd *cobra.Command) error {
	result, err := inv.app().Subscriptions(cmd.Context())
	return reportPatch(inv, result, err, func(all *patch.Subscriptions) {
		if inv.printSubscriptions(all); len(all.Subscriptions) == 0 {
			inv.console.Done("There are no subscriptions.")
		}
	})
}

func (inv *invocation) printSubscriptions(all *patch.Subscriptions) {
	rows := make([]ui.Row, len(all.Subscriptions))
	for i, s := range all.Subscriptions {
		rows[i] = ui.Row{{Text: s.Label(), Style: ui.Bold}, {Text: strings.Join(s.Branches, " ")}, {Text: subscriptionFlags(s.Subscription)}}
	}
	inv.console.Table(rows)
	if inv.dryRun {
		for _, file := range all.Files {
			inv.console.Diff(file.Diff)
		}
	}
}

func subscriptionFlags(s *subscription.Subscription) string {
	var flags phrases
	flags.add(s.Test != "", "--test "+refusal.Word(s.Test))
	flags.add(s.InPlace, "--in-place")
	flags.add(s.Report, "--report")
	flags.add(s.Remote != "", "--remote "+refusal.Word(s.Remote))
	flags.add(s.AutoSwitch, "--auto-switch")
	flags.add(s.Maintain, "--maintain")
	return strings.Join(flags, " ")
}
