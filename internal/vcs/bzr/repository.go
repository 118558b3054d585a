package bzr

import (
	"path/filepath"
	"sync"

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
