package scmproj

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/meta"
)

// CloneOptions are the flags of the clone command, but for those on commits of the user's: a new clone has none.
type CloneOptions struct {
	// Options hold for the clone, and for the Workspace afterwards.
	Options
	// Branch is the branch, tag or revision of the root; "" is the remote's default.
	Branch string
	// VCS is the root's system, where the URL does not tell.
	VCS meta.VCS
	// Depth, if above 0, makes the clones shallow. Filter, such as "blob:none", makes them partial.
	Depth  int
	Filter string
	// KeepGoing checks out the components that can be had, even if others cannot.
	KeepGoing bool
	// Force saves the files that stand in a component's way, and then overwrites them.
	Force bool
	// DryRun only checks the arguments, that dir is free, and that the remote answers. Clone then returns no Workspace.
	DryRun bool
}

// Clone clones the project at url into dir, which is missing or empty, and checks out its components. An
// empty dir means the last part of url, in the current directory. A clone cannot be undone.
//
// If a component cannot be had, the root stays, and Clone returns its Workspace along with the error:
// fix the cause and call Checkout. Close any Workspace that is not nil.
func Clone(ctx context.Context, url, dir string, options CloneOptions) (*Workspace, error) {
	entry, err := newApp(".", options.Options)
	if err != nil {
		return nil, err
	}
	entry.DryRun = options.DryRun
	cloned, err := entry.Clone(ctx, app.CloneOptions{
		URL: url, Dir: dir, Ref: options.Branch, VCS: options.VCS,
		Options: checkout.Options{Depth: options.Depth, Filter: options.Filter, KeepGoing: options.KeepGoing, Force: options.Force},
	})
	if err == nil {
		err = entry.RunSetupSteps(ctx)
	}
	entry.Finish()
	if cloned.Root == "" {
		entry.Close()
		return nil, public(ctx, err)
	}
	entry.Dir = cloned.Root
	workspace, openErr := open(context.WithoutCancel(ctx), entry)
	return workspace, cmp.Or(public(ctx, err), openErr)
}
