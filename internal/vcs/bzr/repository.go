package bzr

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"github.com/scmproj/git-scmproj/meta"
)

const controlName = ".bzr"

// A Repository is a Bazaar working tree with its branch.
type Repository struct {
	system *System
	dir    string
	// busy admits one request at a time, as even a reader may lock the dirstate to refresh it.
	busy *sync.Mutex
}

// Kind implements vcs.Repository.
func (*Repository) Kind() meta.VCS { return meta.Bazaar }

// Dir implements vcs.Repository.
func (r *Repository) Dir() string { return r.dir }

// ControlDir implements vcs.Repository.
func (r *Repository) ControlDir() string { return filepath.Join(r.dir, controlName) }

// control returns the path of a file in .bzr; name has slashes.
func (r *Repository) control(name string) string {
	return filepath.Join(r.dir, controlName, filepath.FromSlash(name))
}

// readIfThere returns nil for a file that does not exist.
func readIfThere(name string) ([]byte, error) {
	data, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, nil
	}
	return data, err
}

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
