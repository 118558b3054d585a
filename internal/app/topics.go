package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/topic"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Topics lists the topics of the whole workspace.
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

// SwitchOptions say where Switch goes, and how. The branch "-" is the one before.
type SwitchOptions struct {
	topic.Options
	Force, KeepGoing bool
}

// Switched says what Switch did, and which branch the root is on.
type Switched struct {
	*engine.Result
	Branch string
}

// Switch puts the root on a branch, and the components at its pins.
func (a *App) Switch(ctx context.Context, options SwitchOptions) (Switched, error) {
	if options.Branch == "" && !options.Detach {
		return Switched{}, UsageError("the branch's name is empty")
	}
	return change(ctx, a, a.Open, "switch", func(w *engine.Writer) (Switched, error) {
		if options.Branch == "-" && !options.Create && w.Repo != nil {
			previous, err := topic.PreviousBranch(ctx, w.Repo)
			if err != nil {
				return Switched{}, err
			}
			options.Branch = previous
		}
		request := a.request()
		request.Force, request.Wording.Force, request.KeepGoing = options.Force, engine.ForceAgain, options.KeepGoing
		result, err := topic.Switch(ctx, w, options.Options, request)
		return Switched{Result: result, Branch: options.Branch}, err
	})
}
