package bzr

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// noArgs is for an operation that needs only the tree.
type noArgs struct{}

// ask has a worker run one of the operations of worker/, none of which uses the network.
func ask[Result, Args any](ctx context.Context, r *Repository, operation string, args Args) (Result, error) {
	return call[Result](ctx, r, request{Operation: operation}, args)
}

// tell is ask for an operation that has no result.
func tell[Args any](ctx context.Context, r *Repository, operation string, args Args) error {
	_, err := ask[*struct{}](ctx, r, operation, args)
	return err
}

func call[Result, Args any](ctx context.Context, r *Repository, req request, args Args) (result Result, err error) {
	notes, err := r.readNotes()
	if err != nil {
		return result, err
	}
	req.Dir, req.Fetched = r.dir, fetched{Followed: notes.Followed, Published: notes.published()}
	req.Offline = r.system.options.Offline
	if req.Args, err = json.Marshal(args); err != nil {
		return result, err
	}
	r.busy.Lock()
	defer r.busy.Unlock()
	answer, err := r.system.pool.do(ctx, req)
	if errors.Is(err, errLocked) {
		return result, r.whoLocked(req.url)
	}
	if err != nil {
		return result, err
	}
	return result, json.Unmarshal(answer, &result)
}

type pathsArgs struct {
	Paths []string `json:"paths"`
}

type urlArgs struct {
	URL string `json:"url"`
}

type rangeArgs struct {
	Tip     vcs.Revision   `json:"tip"`
	Exclude []vcs.Revision `json:"exclude"`
}

type statusArgs struct {
	Excluded []string `json:"excluded"`
}
