package stash

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/stashes"
)

// movesComponents returns the test of whether a part has a file that says where components should be.
func movesComponents(w *workspace.Workspace) func(stashes.Part) bool {
	return func(part stashes.Part) bool {
		return slices.ContainsFunc(part.Paths(), func(file string) bool { return w.MayDescribe(path.Join(part.Place, file)) })
	}
}

// follow checks out what the meta files now say, and leaves alone the components with commits of the user's.
func (r *Report) follow(ctx context.Context, w *engine.Writer, request engine.Request) error {
	if request.DryRun {
		r.Untold = []string{"A dry run cannot tell whether the components can follow the meta files."}
		return nil
	}
	request.Commits, request.FollowTopic = engine.Keep, true
	result, err := w.Run(ctx, request)
	if result != nil {
		r.Actions = append(r.Actions, result.Actions...)
	}
	return err
}
