package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
)

// AskRemotes is parallel.Map for work on the network, with progress for each item's path.
func AskRemotes[Item, Result any](ctx context.Context, w *Workspace, items []Item, path func(Item) string, do func(Item) Result) []Result {
	if len(items) == 0 {
		return nil
	}
	for _, item := range items {
		w.Emit(Queued, path(item))
	}
	defer w.Emit(Ended, "")
	return parallel.Map(w.NetworkJobs(), items, func(item Item) Result {
		defer w.Emit(Finished, path(item))
		w.StartWork(ctx, path(item), "waiting for its remote")
		return do(item)
	})
}
