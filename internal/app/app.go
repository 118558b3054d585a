package app

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/command/install"
	"github.com/scmproj/git-scmproj/internal/command/stash"
	"github.com/scmproj/git-scmproj/internal/convert/inplace"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/patch/gate"
	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/worktrees"
	"github.com/scmproj/git-scmproj/meta"
)

// ProgramOnPath returns the name by which git can start git-scmproj, or "" if it is not on the PATH.
func ProgramOnPath() string {
	const name = "git-scmproj"
	if _, err := exec.LookPath(name); err != nil {
		return ""
	}
	return name
}

// Options hold for every command.
type Options struct {
	// Dir is absolute. The project is looked for there, and paths start there.
	Dir string
	// Top picks the outermost project instead of the nearest.
	Top       bool
	Selection workspace.Selection
	// Jobs limits parallel work; 0 suits the number to the work.
	Jobs            int
	Offline, DryRun bool
	Runner          *proc.Runner
	// Program is a word for the shell that starts git-scmproj. Without it no merge driver is registered.
	Program string
	// Warn hears once of each thing that is odd but stops nothing, and Note of remarks. Either may be nil.
	Warn, Note func(text string)
	// Events, if set, hears of progress, from several goroutines.
	Events func(workspace.Event)
	// Choose, if set, asks the user how to resolve a conflict of versions.
	Choose func(context.Context, *resolver.Conflict) meta.ConflictChoice
	// SetupStreams are those of the setup steps. Each may be nil.
	SetupStreams Streams
}

// An App runs one command.
type App struct {
	Options
	places *vcs.Places
	git    *git.System
	bazaar *bzr.System
	// warned holds the warnings given so far; a command may read one file twice.
	warned sync.Map
	// lastWarnings are the warnings that wait for Finish.
	lastWarnings []string
	// arrival waits for RunSetupSteps.
	arrival *arrival
}

// New starts no process.
func New(options Options) *App {
	a := withGit(options)
	a.bazaar = bzr.New(options.Runner, bzr.Options{Offline: options.Offline, Grep: a.git.GrepDirectory})
	return a
}

// Next returns the App for a further command, which reads git's settings anew and repeats warnings. The two share
// Breezy's workers, so closing one App closes both.
func (a *App) Next() *App {
	next := withGit(a.Options)
	next.bazaar = a.bazaar
	return next
}

func withGit(options Options) *App {
	a := &App{Options: options, places: &vcs.Places{}, arrival: &arrival{}}
	a.git = git.New(options.Runner, git.Options{Offline: options.Offline, CacheDir: cacheDir(), Dir: options.Dir, Places: a.places, Warn: a.warn})
	return a
}

// Git is for the demo, which makes its own repositories.
func (a *App) Git() *git.System { return a.git }

// Finish ends the command's connections, and gives the warnings about its result. Call it once that is shown.
func (a *App) Finish() {
	a.git.Close()
	for _, text := range a.lastWarnings {
		a.warn(text)
	}
	a.lastWarnings = nil
}

// Close finishes, and ends the processes that wait for more work.
func (a *App) Close() {
	a.Finish()
	a.bazaar.Close()
}

func (a *App) warn(text string) {
	if _, given := a.warned.LoadOrStore(text, true); !given && a.Warn != nil {
		a.Warn(text)
	}
}

func (a *App) warnLast(texts ...string) { a.lastWarnings = append(a.lastWarnings, texts...) }

func (a *App) note(text string) {
	if a.Note != nil {
		a.Note(text)
	}
}

func (a *App) env() workspace.Env {
	return workspace.Env{
		Systems: vcs.Systems{a.git, a.bazaar}, SettingIn: a.git.Setting, Places: a.places,
		Jobs: a.Jobs, Warn: a.warn, Events: a.Events,
		// Every command may have to roll back, or undo, a change that another journalled.
		StepKinds: slices.Concat(inplace.Kinds(), gitstep.Kinds(), []func() journal.Step{gate.New, stash.NewShelf, worktrees.NewStep}),
	}
}

// writer returns the means to change w.
func (a *App) writer(w *workspace.Workspace) *engine.Writer {
	return engine.NewWriter(w, engine.Options{
		Driver: install.Driver(a.Program), NewAdopter: inplace.NewAdopter, SelfContain: inplace.SelfContain, HeldPatches: ledger.HeldPatches,
		Elsewhere: elsewhere(w), Submodules: inplace.Keeper{}, Arrived: func(outlook engine.Outlook) { a.noteArrival(w, outlook) },
	})
}

// request returns a plain checkout of the selection.
func (a *App) request() engine.Request {
	// Offline there is only the cache to ask, which costs a dry run nothing.
	return engine.Request{Selection: a.Selection, DryRun: a.DryRun, AsksRemotes: a.Offline}
}

// Path makes a path that the user gave absolute.
func (o Options) Path(typed string) string { return files.Absolute(o.Dir, typed) }

// cacheDir returns where downloads are shared between workspaces, or "" if they are not.
func cacheDir() string {
	switch dir := os.Getenv("SCMPROJ_CACHE"); dir {
	case "off":
		return ""
	case "":
		userCache, err := os.UserCacheDir()
		if err != nil {
			return ""
		}
		return filepath.Join(userCache, "git-scmproj")
	default:
		absolute, _ := filepath.Abs(dir)
		return absolute
	}
}

// Streams are the user's own.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

func (a *App) warnOfDropped(pins []workspace.DroppedPin) {
	for _, pin := range pins {
		a.warnLast(pin.Warning)
	}
}
