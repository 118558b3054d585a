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
		Long: `Clone the project at URL into DIR, and check out its components. It also works
on a repository with submodules, which stays unconverted.

If a component cannot be cloned, the root and the finished downloads stay: fix
the cause and run "git scmproj checkout" there.`,
		Example: `  git scmproj clone https://example.com/shop.git
  git scmproj clone https://example.com/shop.git -b v2.0 --subset docs
  git scmproj clone https://example.com/app.git work --manifest west.yml`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return inv.clone(cmd.Context(), &options, args[0], first(args[1:]))
		},
	}
	cmd.Flags().StringVarP(&options.ref, "branch", "b", "", "check out this branch, tag or `REVISION` of the root")
	cmd.Flags().Var(&options.system, "vcs", "git or bzr, if the URL does not tell")
	cmd.Flags().StringVar(&options.manifest, "manifest", "", "take the components from this `FILE` of west, repo or vcstool in the repository")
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
