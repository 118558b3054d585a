package cli

import (
	"cmp"
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

type registryCheckDocument struct {
	Entries  int                  `json:"entries"`
	Problems []refusal.Reason     `json:"problems"`
	Allowed  []registry.Departure `json:"allowed"`
}

func newRegistryCheckCommand(inv *invocation) *cobra.Command {
	var options app.RegistryCheckOptions
	cmd := &cobra.Command{
		Use:   "check [DIR]",
		Short: "Check a registry's entries",
		Long: `Check each entry's name, version and dependencies, and that its source has the
version's tag. With --base, also check that no published entry has changed, and
that new versions follow semantic versioning. It exits with 1 on any problem.`,
		Example: `  git scmproj registry check --base origin/main`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Dir = first(args)
			return inv.checkRegistry(cmd.Context(), options)
		},
	}
	cmd.Flags().StringVar(&options.Base, "base", "", "compare with the registry's published revision `REV`")
	cmd.Flags().StringArrayVar(&options.Allow, "allow", nil, "accept a revocation, a moved source or a new chplVersion of the package `NAME`; may repeat")
	return cmd
}

func (inv *invocation) checkRegistry(ctx context.Context, options app.RegistryCheckOptions) error {
	verdict, err := inv.app().CheckRegistry(ctx, options)
	if verdict == nil {
		return err
	}
	document := registryCheckDocument{verdict.Entries, refusalsOf(err), append([]registry.Departure{}, verdict.Allowed...)}
	return cmp.Or(err, show(inv, document, func() { inv.printRegistryVerdict(verdict) }))
}

func (inv *invocation) printRegistryVerdict(verdict *registry.Verdict) {
	for _, d := range verdict.Allowed {
		inv.console.Say("Allowed " + d.Subject + ": " + d.Problem)
	}
	line := "Checked " + strconv.Itoa(verdict.Entries) + " entries"
	if verdict.Entries == 1 {
		line = "Checked 1 entry"
	}
	if inv.offline {
		line += ", but for the tags of the sources"
	}
	if len(verdict.Faults) == 0 {
		inv.console.Done(line + ": no problem.")
	}
}
