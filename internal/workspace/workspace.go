package workspace

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// A Workspace is the project that a command acts on, with everything below it.
type Workspace struct {
	Env
	// Dir is the project's root, and Top that of the outermost project, which keeps the state.
	Dir, Top string
	// Cwd is where the command started. Paths on the command line, and in advice, start there.
	Cwd string
	// links is shared by the copies of a Workspace.
	links *state.Links
	// ID is empty unless the project is a subproject.
	ID ID
	// Repo is nil when the root is no repository.
	Repo  vcs.Repository
	Home  Home
	State state.Dir
	// RootPlace is Dir as a path from Top.
	RootPlace string
	// RepoPath leads from Dir to Repo. It is "." but in a workspace of west or repo.
	RepoPath string
	// Kind is the root's, as it is on disk.
	Kind Kind

	// manifest is nil unless Kind is Manifest.
	manifest Describer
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
		w.Warn("the git setting scmproj.jobs is " + strconv.Quote(setting) + ", not a number above 0")
	}
	return nil
}

// Site returns the workspace as the journal sees it.
func (w *Workspace) Site() *journal.Site {
	smuggling := w.newSmugglingCheck()
	return &journal.Site{
		Top: w.Top, State: w.State, Systems: w.Systems, Jobs: w.DiskJobs(), Kinds: w.StepKinds, Brought: w.broughtLink,
		Smuggled: func(repo vcs.Repository) bool { return smuggling.smuggler(context.Background(), repo) != "" },
	}
}

// Interrupted returns the record of a command that was killed and left the workspace half changed, or
// nil. A command that is still at work does not count.
func (w *Workspace) Interrupted() (*journal.Record, error) {
	pending, err := w.Site().Pending()
	if pending == nil || w.State.Busy() {
		return nil, err
	}
	return pending, nil
}

// ReadFile returns a file by its path from the root, or nil if there is none. It follows no symbolic
// link that the repository brought.
func (w *Workspace) ReadFile(ctx context.Context, file string) ([]byte, error) {
	data, err := w.RootView().Read(ctx, file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", w.FromCwd(file), err)
	}
	return data, nil
}

// EditFile opens a meta file, by its path from the root, for a change that the engine is to write.
func (w *Workspace) EditFile(ctx context.Context, file string) (*meta.Editor, error) {
	data, err := w.ReadFile(ctx, file)
	if err != nil {
		return nil, err
	}
	return meta.Edit(w.FromCwd(file), data)
}

// Quiet returns a copy that gives no warnings, for reading again what the command has warned of already.
func (w *Workspace) Quiet() *Workspace {
	quiet := *w
	quiet.Warn = func(string) {}
	return &quiet
}
