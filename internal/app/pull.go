package app

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/pull"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// IntegrateOptions hold the choices of a command that brings the user's commits along.
type IntegrateOptions struct {
	// Keep leaves alone a component that holds commits of the user's.
	Keep      bool
	KeepGoing bool
}

// integrating starts the request of the command with these words.
func (a *App) integrating(options IntegrateOptions, words ...string) engine.Request {
	request := a.request()
	request.AsksRemotes, request.Wording.Keep = true, withKeep(words...)
	if request.KeepGoing, request.Commits = options.KeepGoing, engine.Integrate; options.Keep {
		request.Commits = engine.Keep
	}
	return request
}

// PullOptions say what Pull pulls, and how. The zero value goes by the user's settings.
type PullOptions struct {
	IntegrateOptions
	vcs.Pull
}

// Pull pulls the root, brings the components along, and then applies the subscriptions.
func (a *App) Pull(ctx context.Context, options PullOptions) (pull.Outcome, error) {
	typed := slices.DeleteFunc([]string{"pull", options.From.Remote, options.From.Branch}, func(word string) bool { return word == "" })
	if err := errors.Join(vet.URL(options.From.Remote), vet.Argument("branch", options.From.Branch)); err != nil {
		return pull.Outcome{}, UsageError(err.Error())
	}
	return change(ctx, a, a.Open, "pull", func(w *engine.Writer) (pull.Outcome, error) {
		request := a.integrating(options.IntegrateOptions, typed...)
		request.FollowTopic = true
		pulled, err := pull.Run(ctx, w, options.Pull, request, a.patchSession(w))
		a.warnOfDropped(pulled.DroppedPins)
		return pulled, err
	})
}
