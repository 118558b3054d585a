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
		Short: "Hold a registry to its rules",
		Long: `Check that each entry's path, name and version agree, that the version is a.b.c and has no other
entry, that its dependencies are in the registry, and that its source has the tag vX.Y.Z. --offline
leaves the sources out.

With --base, also check that no published entry is changed or removed, that no name is taken over,
and that each new version is a step that semantic versioning allows. It exits 1 on any breach.

With --allow, a reviewer accepts that a package's entries are removed, or get another source or
chplVersion, and that a new one comes from another source. Each is listed. All other rules still hold.`,
		Example: `  git scmproj registry check
  git scmproj registry check --base origin/main
  git scmproj registry check --base origin/main --allow Curl`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Dir = first(args)
			return inv.checkRegistry(cmd.Context(), options)
		},
	}
	cmd.Flags().StringVar(&options.Base, "base", "", "the revision `REV` of the registry that is published")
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
