package tag

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/tagging"
)

// DescribeOptions are the user's choices for Describe.
type DescribeOptions struct {
	workspace.Selection
	git.Naming
	// Revision is the root's, or "" for what is checked out.
	Revision string
	// Mark, unless nil, is added to the name of a workspace that is dirty.
	Mark *string
}

// A Description names a workspace.
type Description struct {
	Name     string       `json:"name"`
	Revision vcs.Revision `json:"revision"`
	// Dirty is nil unless it was asked for.
	Dirty       *bool        `json:"dirty,omitempty"`
	Differences []Difference `json:"differences,omitempty"`
}

// Describe names the root's commit as git describe does. Where that would fail, a lightweight tag will do.
func Describe(ctx context.Context, w *workspace.Workspace, options DescribeOptions) (*Description, error) {
	root, err := tagging.RootOf(w)
	if err != nil {
		return nil, err
	}
	d := &Description{}
	if d.Revision, _, err = lookUp(ctx, w, options.Revision); err != nil {
		return nil, err
	}
	if d.Name, err = root.Describe(ctx, d.Revision, options.Naming); d.Name == "" && err == nil && !options.Tags {
		options.Tags = true
		d.Name, err = root.Describe(ctx, d.Revision, options.Naming)
	}
	if d.Name == "" {
		return nil, cmp.Or[error](err, refusal.New("no tag describes "+d.Revision.Short(),
			"name it by its id: git scmproj describe --always\nor tag it: git scmproj tag NAME -m MESSAGE"))
	}
	if options.Mark == nil {
		return d, nil
	}
	targets, err := targetsAt(ctx, w, options.Selection, d.Revision, false)
	if err != nil {
		return nil, err
	}
	if d.Differences, err = differences(ctx, w, targets); err != nil {
		return nil, err
	}
	isDirty := len(d.Differences) > 0
	if d.Dirty = &isDirty; isDirty {
		d.Name += *options.Mark
	}
	return d, nil
}
