package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
)

func newWhyCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	cmd := &cobra.Command{
		Use:   "why NAME",
		Short: "Show why a package is required",
		Long: `Show each requirement on a package, and a shortest chain to it from the
project.`,
		Example:           `  git scmproj why libX`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: inv.completeComponents,
		RunE: func(cmd *cobra.Command, args []string) error {
			resolution, err := inv.app().Solution(cmd.Context(), solving.read())
			if err != nil {
				return err
			}
			found, err := resolution.Find(args[0])
			if err != nil {
				return err
			}
			chains := resolution.Why(found.Name)
			return show(inv, struct {
				resolver.Package
				Chains [][]resolver.Link `json:"chains"`
			}{found, chains}, func() { inv.printChains(resolution.Labels(), found, chains) })
		},
	}
	solving.addFlags(cmd)
	return cmd
}

func (inv *invocation) printChains(labels map[string]string, found resolver.Package, chains [][]resolver.Link) {
	inv.console.Say(labels[found.Name] + " is required by:")
	for _, chain := range chains {
		var steps []string
		for _, link := range chain {
			steps = append(steps, labels[link.From])
		}
		inv.console.Say("  " + strings.Join(append(steps, found.Name+" "+chain[len(chain)-1].Asks()), " -> "))
	}
}
