package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
)

func newResolveCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	var moving checkoutOptions
	var check bool
	cmd := &cobra.Command{
		Use:   "resolve",
		Short: "Choose a version of each package, and check it out",
		Long: `Choose one version of each package that the project requires, directly or
through others, and pin and check out each as a component. Requirements are
read from project.cfg, .ryppl/METADATA, project.yml and Mason.toml.

A version that still fits is kept; "git scmproj update" looks for newer ones.`,
		Example: `  git scmproj resolve --on-conflict earlier`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if check {
				return inv.checkResolved(cmd.Context(), &solving)
			}
			return inv.reportResolved(inv.app().Resolve(cmd.Context(), solving.read(), moving.read()))
		},
	}
	solving.addFlags(cmd)
	moving.addFlags(cmd)
	cmd.Flags().BoolVar(&check, "check", false, "change nothing, and exit with 1 if the manifests and the pins disagree")
	return cmd
}

type resolveCheckDocument struct {
	Disagreements []resolver.Disagreement `json:"disagreements"`
}

func (inv *invocation) checkResolved(ctx context.Context, solving *solveOptions) error {
	found, err := inv.app().CheckResolved(ctx, solving.read())
	if err != nil && len(found) == 0 {
		return err
	}
	return cmp.Or(err, show(inv, resolveCheckDocument{found}, func() {
		if err == nil {
			inv.done("The pins are what the manifests ask for.")
		}
	}))
}
