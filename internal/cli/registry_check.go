package cli

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

type registryCheckDocument struct {
	Entries  int              `json:"entries"`
	Problems []refusal.Reason `json:"problems"`
}

func newRegistryCheckCommand(inv *invocation) *cobra.Command {
	var base string
	cmd := &cobra.Command{
		Use:   "check [DIR]",
		Short: "Hold a registry to its rules",
		Long: `Check that each entry's path, name and version agree, that the version is a.b.c, that its dependencies
are in the registry, and that its source has the tag vX.Y.Z. --offline leaves the sources out.

With --base, also check that no published entry is changed or removed, that no name is taken over,
and that each new version is a step that semantic versioning allows. It exits 1 on any breach.`,
		Example: `  git scmproj registry check
  git scmproj registry check --base origin/main`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return inv.checkRegistry(cmd.Context(), inv.path(first(args)), base)
		},
	}
	cmd.Flags().StringVar(&base, "base", "", "the revision `REV` of the registry that is published")
	return cmd
}

func (inv *invocation) checkRegistry(ctx context.Context, dir, base string) error {
	count, faults, err := inv.app().CheckRegistry(ctx, dir, base)
	if err != nil {
		return err
	}
	err = show(inv, registryCheckDocument{count, append([]refusal.Reason{}, faults...)}, func() {
		line := "Checked " + strconv.Itoa(count) + " entries"
		if count == 1 {
			line = "Checked 1 entry"
		}
		if inv.offline {
			line += ", but for the tags of the sources"
		}
		if len(faults) == 0 {
			inv.console.Done(line + ": no problem.")
		}
	})
	if len(faults) > 0 {
		return &refusal.Error{Summary: "the registry has " + refusal.Count(len(faults), "problem"), Reasons: faults}
	}
	return err
}
