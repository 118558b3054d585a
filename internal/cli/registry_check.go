package cli

import (
	"context"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

type registryCheckDocument struct {
	Entries  int                  `json:"entries"`
	Problems []refusal.Reason     `json:"problems"`
	Allowed  []registry.Departure `json:"allowed"`
}

type registryCheckOptions struct {
	dir, base string
	allow     []string
}

func newRegistryCheckCommand(inv *invocation) *cobra.Command {
	var options registryCheckOptions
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
			options.dir = first(args)
			return inv.checkRegistry(cmd.Context(), options)
		},
	}
	cmd.Flags().StringVar(&options.base, "base", "", "the revision `REV` of the registry that is published")
	cmd.Flags().StringArrayVar(&options.allow, "allow", nil, "accept a revocation, a moved source or a new chplVersion of the package `NAME`; may repeat")
	return cmd
}

func (inv *invocation) checkRegistry(ctx context.Context, options registryCheckOptions) error {
	verdict, err := inv.app().CheckRegistry(ctx, inv.path(options.dir), options.base, options.allow)
	if err != nil {
		return err
	}
	for _, name := range options.allow {
		if options.base == "" {
			inv.console.Warn("--allow " + refusal.Word(name) + " does nothing without --base")
		} else if !slices.ContainsFunc(verdict.Allowed, func(d registry.Departure) bool { return d.Concerns(name) }) {
			inv.console.Warn("--allow " + refusal.Word(name) + " let nothing through")
		}
	}
	document := registryCheckDocument{verdict.Entries, append([]refusal.Reason{}, verdict.Faults...), append([]registry.Departure{}, verdict.Allowed...)}
	err = show(inv, document, func() { inv.printRegistryVerdict(verdict) })
	if len(verdict.Faults) > 0 {
		return &refusal.Error{
			Summary: "the registry has " + refusal.Count(len(verdict.Faults), "problem"), Reasons: verdict.Faults,
			Next: options.adviceToAllow(verdict, inv.offline),
		}
	}
	return err
}

func (inv *invocation) printRegistryVerdict(verdict registry.Verdict) {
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

// adviceToAllow gives the command that accepts all that a reviewer can, or "" if there is nothing of the kind.
func (o registryCheckOptions) adviceToAllow(verdict registry.Verdict, offline bool) string {
	if len(verdict.Acceptable) == 0 {
		return ""
	}
	var names []string
	for _, d := range slices.Concat(verdict.Allowed, verdict.Acceptable) {
		names = append(names, d.Name)
	}
	args := []string{"--base", o.base}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		args = append(args, "--allow", name)
	}
	if offline {
		args = append(args, "--offline")
	}
	if o.dir != "" {
		args = append(args, "--", o.dir)
	}
	return "a reviewer can accept a revocation, a moved source or a new chplVersion: git scmproj registry check " + shellLine(args)
}
