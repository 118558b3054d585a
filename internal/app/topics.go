package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/topic"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Topics lists those of the whole workspace.
func (a *App) Topics(ctx context.Context) (*topic.Report, error) {
	w, err := a.openTop(ctx)
	if err != nil {
		return nil, err
	}
	return topic.List(ctx, w)
}

// DeleteTopics deletes the branches of the topics with these names or, with none, of all that have landed.
func (a *App) DeleteTopics(ctx context.Context, names []string, force bool) (*topic.Report, error) {
	return change(ctx, a, a.openTop, "branch", func(w *engine.Writer) (*topic.Report, error) {
		return topic.Delete(ctx, w, topic.Deletion{Names: names, Force: force, DryRun: a.DryRun})
	})
}
