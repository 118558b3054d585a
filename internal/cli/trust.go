package cli

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/setupstep"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

type trustDocument struct {
	DryRun bool        `json:"dryRun"`
	Steps  []trustStep `json:"steps"`
	// Revoked counts the steps of other revisions too.
	Revoked int `json:"revoked"`
}

type trustStep struct {
	Path string `json:"path"`
	setupstep.Terms
	Own     bool `json:"own"`
	Trusted bool `json:"trusted"`
}

func newTrustCommand(inv *invocation) *cobra.Command {
	var yes, revoke bool
	cmd := &cobra.Command{
		Use:   "trust [--yes | --revoke]",
		Short: "Review the project's setup commands, and let them run",
		Long: `Show each setup-command of the project, and ask whether it may run. Those that
you trust run now, and after each checkout that changes their component.

If a command changes, you are asked again, but not if a file that it reads
does: a trusted ./setup.sh runs whatever that file later holds.`,
		Example: `  git scmproj trust`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			review, err := inv.app().ReviewTrust(cmd.Context())
			if err != nil {
				return err
			}
			if revoke {
				return inv.revokeTrust(review)
			}
			return inv.trust(cmd.Context(), review, yes)
		},
	}
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "do not ask, as in CI")
	cmd.Flags().BoolVar(&revoke, "revoke", false, "revoke all trust in this project")
	cmd.MarkFlagsMutuallyExclusive("yes", "revoke")
	return cmd
}

func (inv *invocation) trust(ctx context.Context, review *app.TrustReview, yes bool) error {
	untrusted := len(review.Untrusted())
	asks := untrusted > 0 && !yes && inv.canAsk() && !inv.dryRun
	if inv.isForPerson() {
		if asks {
			// The commands belong with the question, wherever the output goes.
			inv.console.KeepOutClear()
		}
		inv.printSteps(review)
	}
	var err error
	switch {
	case untrusted > 0 && !yes && !inv.canAsk():
		err = refusal.New("nothing was trusted: there is no terminal to ask on", "if you trust these commands: git scmproj trust --yes")
	case asks && inv.console.Choose(ctx, "They run as you, with whatever the project's files hold, now and later. Trust them?", "no", "yes") != "yes":
		err = refusal.New("nothing was trusted", "the project works without its setup; to be asked again: git scmproj trust")
	default:
		err = inv.app().Trust(review)
	}
	return cmp.Or(err, show(inv, inv.trustDocument(review), func() {
		switch {
		case err != nil:
		case len(review.Steps) == 0:
			inv.console.Done("The project has no setup-command.")
		case untrusted == 0:
			inv.console.Done("There is nothing new to trust.")
		default:
			inv.done("Trusted " + refusal.Count(untrusted, "command") + ". To revoke that: git scmproj trust --revoke")
			inv.noteInDryRun(dryRunNote)
		}
	}))
}

func (inv *invocation) trustDocument(review *app.TrustReview) trustDocument {
	document := trustDocument{DryRun: inv.dryRun, Steps: []trustStep{}}
	for _, step := range review.Steps {
		document.Steps = append(document.Steps, trustStep{Path: step.Path, Terms: step.Terms, Own: step.IsOwn, Trusted: review.Consent.Covers(step)})
	}
	return document
}

// printSteps shows all that the user is asked to trust. Say escapes the control characters that could hide a part of it.
func (inv *invocation) printSteps(review *app.TrustReview) {
	var projects []string
	for _, step := range review.Steps {
		if !slices.Equal(projects, step.Projects) {
			projects = step.Projects
			inv.console.Say("From " + strings.Join(projects, " -> ") + ":")
			inv.console.Say("")
		}
		standing := "not trusted"
		if step.IsOwn {
			standing = "your own"
		} else if review.Consent.Covers(step) {
			standing = "trusted"
		}
		inv.console.Table([]ui.Row{{{Text: step.Label(), Style: ui.Bold}, {Text: "(" + standing + ")"}}})
		lines := []string{"runs: " + step.Command}
		if step.URL != "" {
			lines = append(lines, "in:   "+step.Name+", a clone of "+step.URL)
		}
		for _, name := range slices.Sorted(maps.Keys(step.Variables)) {
			lines = append(lines, "with: "+name+" = "+step.Variables[name])
		}
		for _, line := range lines {
			inv.console.Say("    " + line)
			// A stranger can dress code up as a password.
			if repourl.Mask(line) != line {
				inv.console.Say("          *** hides what looks like a password, but could be code: read it in " + step.File)
			}
		}
		inv.console.Say("")
	}
}

func (inv *invocation) revokeTrust(review *app.TrustReview) error {
	if err := inv.app().RevokeTrust(review); err != nil {
		return err
	}
	document := inv.trustDocument(review)
	document.Revoked = review.Consent.Count()
	for i := range document.Steps {
		document.Steps[i].Trusted = document.Steps[i].Own
	}
	return show(inv, document, func() {
		if document.Revoked == 0 {
			inv.console.Done("You have trusted nothing in this project.")
			return
		}
		inv.printChanges([]ui.Row{{inv.verbCell("revoked", "revoke"), {Text: "your trust in " + refusal.Count(document.Revoked, "command")}}})
	})
}
