package engine

import (
	"cmp"
	"context"
	"path"
	"runtime"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/journal"
	"github.com/scmproj/git-scmproj/internal/state"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Workspace is the project that a command acts on, with everything below it.
type Workspace struct {
	Env
	// Dir is the project's root, and Top that of the outermost project, which keeps the state.
	Dir, Top string
	// Cwd is where the command started. Paths on the command line, and in advice, start there.
	Cwd string
	// ID is empty unless the project is a subproject.
	ID ID
	// Repo is nil when the root is no repository.
	Repo  vcs.Repository
	State state.Dir

	// place is Dir as a path from Top.
	place    string
	isLocked bool
	// repaired is the interrupted command that taking the lock rolled back, if there was one.
	repaired *journal.Record
	// operation is nil outside of Operate, and in a dry run.
	operation *journal.Transaction
}

// networkJobs is the default for work that mostly waits.
const networkJobs = 16

// DiskJobs is how many jobs to run at once that keep a core busy.
func (w *Workspace) DiskJobs() int { return cmp.Or(w.Jobs, max(2*runtime.GOMAXPROCS(0), 4)) }

// NetworkJobs is how many jobs to run at once that mostly wait for a server.
func (w *Workspace) NetworkJobs() int { return cmp.Or(w.Jobs, max(networkJobs, w.DiskJobs())) }

// Setting returns a git setting as the root sees it, or "".
func (w *Workspace) Setting(ctx context.Context, key string) (string, error) {
	return w.SettingIn(ctx, w.Dir, key)
}

func (w *Workspace) readJobs(ctx context.Context) error {
	if w.Jobs > 0 {
		return nil
	}
	setting, err := w.Setting(ctx, "scmproj.jobs")
	if setting == "" {
		return err
	}
	if w.Jobs, _ = strconv.Atoi(setting); w.Jobs < 1 {
		w.Jobs = 0
		w.warn("the git setting scmproj.jobs is " + strconv.Quote(setting) + ", not a number above 0")
	}
	return nil
}

// Place turns a path from the project's root into one from the outermost root, as steps store them.
func (w *Workspace) Place(fromRoot string) string { return path.Join(w.place, fromRoot) }

// pathOf is the reverse of Place.
func (w *Workspace) pathOf(place string) string {
	if within(place, w.place) {
		return below(place, w.place)
	}
	return relative(w.place, place)
}

// FromCwd turns a path from the project's root into one that the user can type where they are.
func (w *Workspace) FromCwd(fromRoot string) string { return relative(w.Cwd, onDisk(w.Dir, fromRoot)) }

// Site returns the workspace as the journal sees it.
func (w *Workspace) Site() *journal.Site {
	return &journal.Site{Top: w.Top, State: w.State, Systems: w.Systems, Jobs: w.DiskJobs(), Kinds: w.StepKinds}
}

// openAt returns the repository at dir, or nil if there is none.
func (e *Env) openAt(dir string) (vcs.Repository, error) {
	repo, err := e.Systems.Open(dir)
	if vcs.IsNoRepository(err) {
		return nil, nil
	}
	return repo, err
}
