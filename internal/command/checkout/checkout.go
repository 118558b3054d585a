package checkout

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Options say how components get to their revisions.
type Options struct {
	// Keep leaves alone a component that holds commits of the user's. Otherwise Rebase replays them.
	Keep, Rebase     bool
	Force, KeepGoing bool
	// Depth and Filter apply to new clones.
	Depth  int
	Filter string
}

// Request adds the options to a request, whose selection is then remembered for later commands.
func (o Options) Request(request engine.Request) engine.Request {
	request.Remember, request.Force, request.KeepGoing = true, o.Force, o.KeepGoing
	request.Depth, request.Filter, request.Wording.Force = o.Depth, o.Filter, engine.ForceAgain
	if o.Keep {
		request.Commits = engine.Keep
	} else if o.Rebase {
		request.Commits = engine.Rebase
	}
	return request
}

// Run checks out the components that words name, or all.
func Run(ctx context.Context, w *engine.Writer, request engine.Request, words []string) (_ *engine.Result, err error) {
	request.Mend = true
	if request.Only, err = w.Identify(ctx, request.Selection, words); err != nil {
		return nil, err
	}
	return w.Run(ctx, request)
}
