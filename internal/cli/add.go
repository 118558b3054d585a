package cli

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
)

func newAddCommand(inv *invocation) *cobra.Command {
	var component meta.Component
	cmd := &cobra.Command{
		Use:   "add URL [PATH]",
		Short: "Add a repository to the project, as a component",
		Long: `Add the repository at URL to project.cfg, clone it at PATH and pin it. PATH
defaults to the last part of the URL, which is also added to a PATH that ends
in a slash. --subset puts the component in subsets.

A URL that starts with ./ or ../ is relative to the project's origin. A clone
that is at PATH already is added as it is, and its path alone will do as the
argument.`,
		Example: `  git scmproj add https://example.com/shop/engine.git libs/engine
  git scmproj add ../manual.git docs/manual --branch stable`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 2 {
				return usageError("add takes a URL and a path\nto stage files for a commit: git scmproj stage " + refusal.Words(args...))
			}
			return cobra.MinimumNArgs(1)(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			component.URL, component.Path, component.Subsets = args[0], first(args[1:]), inv.subsets
			result, err := inv.app().Add(cmd.Context(), component)
			return inv.report(result, err, func() { inv.done("Added to project.cfg, and pinned.") })
		},
	}
	cmd.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		if unknown, is := errors.AsType[*pflag.NotExistError](err); is && slices.Contains([]string{"A", "all"}, unknown.GetSpecifiedName()) {
			return usageError("add is for a new component\nto stage every change: git scmproj stage -A")
		}
		return err
	})
	flags := cmd.Flags()
	flags.StringVar(&component.Name, "name", "", "the component's `NAME`; by default the last part of PATH")
	flags.StringVarP(&component.Branch, "branch", "b", "", "the `BRANCH` or tag that it follows")
	flags.StringVar(&component.Revision, "revision", "", "hold it at `REVISION`, whatever the snapshot says")
	flags.Var((*vcsFlag)(&component.VCS), "vcs", "git or bzr, if the URL does not tell")
	return cmd
}
