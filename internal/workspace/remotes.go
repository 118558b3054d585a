package workspace

import (
	"github.com/scmproj/git-scmproj/internal/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// AskRemotes is parallel.Map for work on the network, with progress for each item's path.
func AskRemotes[Item, Result any](w *Workspace, items []Item, path func(Item) string, do func(Item) Result) []Result {
	if w.Events == nil || len(items) == 0 {
		return parallel.Map(w.NetworkJobs(), items, do)
	}
	for _, item := range items {
		w.Events(Event{Kind: Queued, Path: path(item)})
	}
	defer w.Events(Event{Kind: Ended})
	return parallel.Map(w.NetworkJobs(), items, func(item Item) Result {
		defer w.Events(Event{Kind: Finished, Path: path(item)})
		w.Events(Event{Kind: Running, Path: path(item), Transfer: vcs.Transfer{Phase: "waiting for its remote"}})
		return do(item)
	})
}
