package cli

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/internal/workflow"
	"github.com/scmproj/git-scmproj/meta"
)

type cloneOptions struct {
	checkoutOptions
	ref    string
	system vcsFlag
}

// A vcsFlag is the value of --vcs.
type vcsFlag meta.VCS

func (f *vcsFlag) String() string { return string(*f) }
func (f *vcsFlag) Type() string   { return "SYSTEM" }

func (f *vcsFlag) Set(value string) error {
	if system := meta.VCS(value); system != meta.Git && system != meta.Bazaar {
		return errors.New("use git or bzr")
	}
	*f = vcsFlag(value)
	return nil
}

func newCloneCommand(a *app) *cobra.Command {
	var options cloneOptions
	cmd := &cobra.Command{
		Use:     "clone URL [DIR]",
		Aliases: []string{"project-get"},
		Short:   "Clone a project and check out its components",
		Long: `Clone the project at URL into DIR, and check out every component at its revision.

If a component cannot be had, the root and the finished downloads stay: mend the cause and run
"git scmproj checkout" there.`,
		Example: `  git scmproj clone https://example.com/shop.git
  git scmproj clone https://example.com/shop.git shop-2.0 -b v2.0 --subset docs`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.clone(cmd.Context(), &options, args[0], first(args[1:]))
		},
	}
	cmd.Flags().StringVarP(&options.ref, "branch", "b", "", "check the root out at this branch, tag or `REVISION`")
	cmd.Flags().Var(&options.system, "vcs", "the root's system, git or bzr, where the URL does not tell")
	options.addFlags(cmd)
	return cmd
}

func (a *app) clone(ctx context.Context, options *cloneOptions, url, dir string) error {
	request, err := options.request(a)
	if err != nil {
		return err
	}
	if dir == "" {
		dir = repourl.BaseName(url)
	}
	if _, err := os.Stat(a.path(url)); repourl.IsPath(url) && (err == nil || repourl.IsRelative(url)) {
		url = a.path(url)
	}
	root := workflow.RootClone{
		URL: url, Dir: a.path(dir), Ref: options.ref, VCS: meta.VCS(options.system), Depth: request.Depth, Filter: request.Filter,
	}
	if err := root.Check(); err != nil {
		return err
	}
	if a.dryRun {
		cloned := engine.Action{Path: filepath.ToSlash(dir), Kind: engine.Cloned, Unknown: true}
		return a.report(&engine.Result{DryRun: true, Actions: []engine.Action{cloned}, Files: []engine.FileChange{}}, nil)
	}
	a.console.Note("Cloning " + url + " into " + dir)
	w, err := workflow.CloneRoot(ctx, a.env(), root)
	if err != nil {
		return err
	}
	request.Command, request.Wording = "clone", engine.Wording{Force: engine.ForceCheckout, FirstCheckout: true}
	result, err := w.Run(ctx, request)
	if result != nil {
		// Whoever types undo days later does not mean that every component should go.
		err = cmp.Or(err, w.Site().ForgetLast())
	}
	return a.reportCheckout(result, rootIsCloned(err, dir))
}

// rootIsCloned adds to the failure of a clone's checkout how to carry on from there.
func rootIsCloned(err error, dir string) error {
	if err == nil {
		return nil
	}
	enter := "cd " + refusal.Word(dir)
	if errors.Is(err, engine.ErrNoProject) {
		return refusal.New(dir+" is cloned, but is no project: it has no "+meta.ConfigPath,
			"to convert its submodules or manifest: "+enter+" && git scmproj import\nto start a project there: "+enter+" && git scmproj init")
	}
	refused := refusal.From(err)
	next := "The root is cloned. To carry on from there: " + enter + " && git scmproj checkout"
	if refused.Next != "" {
		next = refused.Next + "\n" + next
	}
	return &refusal.Error{Summary: refused.Summary, Reasons: refused.Reasons, Next: next}
}
