package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/deps/release"
	semver "github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

func newReleaseCommand(inv *invocation) *cobra.Command {
	var registry string
	cmd := &cobra.Command{
		Use:   "release VERSION",
		Short: "Tag a version of this library, and offer it to a registry",
		Long: `Tag what is checked out as vVERSION, and push the tag. The working tree must be
clean, and a version in the library's manifest must agree. A repository.yml
first gets the version, in a commit that is pushed too. With --registry, also
push the version's entry to a new branch of the registry, for review. If a step
fails, run it again to finish.`,
		Example: `  git scmproj release 1.2.0 --registry https://example.com/acme/registry.git`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			v, err := semver.Parse(args[0])
			if err != nil {
				return usageError(err.Error())
			}
			return inv.release(cmd.Context(), v, registry)
		},
	}
	cmd.Flags().StringVar(&registry, "registry", "", "offer the version to `REGISTRY`: a URL, a directory or a configured name")
	return cmd
}

func (inv *invocation) release(ctx context.Context, v semver.Version, registry string) error {
	plan, err := inv.app().Release(ctx, v, registry)
	if err != nil {
		return err
	}
	defer inv.noteInDryRun(pushUntold)
	return show(inv, struct {
		DryRun bool `json:"dryRun"`
		*release.Plan
	}{inv.dryRun, plan}, func() {
		if inv.dryRun {
			inv.printReleasePlan(plan)
			return
		}
		inv.done("Released " + plan.Name + " " + plan.Version + ": the tag " + plan.Tag + " is pushed.")
		if entry := plan.Entry; entry != nil {
			inv.done("Its entry " + entry.Path + " is on the branch " + entry.Branch + " of the registry.")
			if entry.ServerSaid != "" {
				inv.console.Tell(entry.ServerSaid)
			}
			inv.console.Tell("Next: ask for its review, with a pull request for " + entry.Branch + " at " + entry.Registry +
				"\nor, in a clone that you maintain: git pull " + refusal.Word(entry.Registry) + " " + refusal.Word(entry.Branch))
		}
	})
}

func (inv *invocation) printReleasePlan(plan *release.Plan) {
	inv.console.Say("Would push the tag " + plan.Tag + " of " + plan.Name + ".")
	if plan.Entry != nil {
		inv.console.Say("Would push its entry to the branch " + plan.Entry.Branch + " of " + plan.Entry.Registry + ".")
	}
	for _, diff := range plan.Diffs {
		inv.console.Diff(diff)
	}
	inv.console.Note(dryRunNote)
}
