package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/meta"
)

type cloneOptions struct {
	manifest, mirror string
	checkoutOptions
	ref    string
	system vcsFlag
}

func newCloneCommand(inv *invocation) *cobra.Command {
	var options cloneOptions
	cmd := &cobra.Command{
		Use:     "clone URL [DIR]",
		Aliases: []string{"project-get"},
		Short:   "Clone a project and check out its components",
		Long: `Clone the project at URL into DIR, and check out every component at its revision. That may be a
repository with submodules or, with --manifest, one that holds another tool's manifest. Neither is converted.

If a component cannot be had, the root and the finished downloads stay: mend the cause and run
"git scmproj checkout" there.`,
		Example: `  git scmproj clone https://example.com/shop.git
  git scmproj clone https://example.com/shop.git shop-2.0 -b v2.0 --subset docs
  git scmproj clone https://example.com/app.git work --manifest west.yml`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return inv.clone(cmd.Context(), &options, args[0], first(args[1:]))
		},
	}
	cmd.Flags().StringVarP(&options.ref, "branch", "b", "", "check the root out at this branch, tag or `REVISION`")
	cmd.Flags().Var(&options.system, "vcs", "the root's system, git or bzr, where the URL does not tell")
	cmd.Flags().StringVar(&options.manifest, "manifest", "", "check out what this `FILE` of west, repo or vcstool in the repository lists")
	cmd.Flags().StringVar(&options.mirror, "from-mirror", "", "read from the mirror at `DIR_OR_URL` first, now and later")
	options.addFlags(cmd)
	return cmd
}

func (inv *invocation) clone(ctx context.Context, flags *cloneOptions, url, dir string) error {
	cloned, err := inv.app().Clone(ctx, app.CloneOptions{
		Options: flags.read(), URL: url, Dir: dir, Ref: flags.ref, VCS: meta.VCS(flags.system), Manifest: flags.manifest, FromMirror: flags.mirror,
	})
	return inv.reportCheckout(cloned.Result, err)
}
