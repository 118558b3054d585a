package tag

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/tagging"
)

// List returns the names of the root's tags, in order.
func List(ctx context.Context, w *workspace.Workspace) ([]string, error) {
	root, err := tagging.RootOf(w)
	if err != nil {
		return nil, err
	}
	tags, err := root.Tags(ctx)
	return append([]string{}, slices.Sorted(maps.Keys(tags))...), err
}
