// Package wiring puts the engine together with the version control systems and the journal steps of
// its clients, the same way for the command line and for the Go library.
package wiring

import (
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert/inplace"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/patch/gate"
	"github.com/scmproj/git-scmproj/internal/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// Tools are the version control systems, set up for one command.
type Tools struct {
	Git    *git.System
	Bazaar *bzr.System
}

// New starts no process.
func New(runner *proc.Runner, offline bool) *Tools {
	gitSystem := git.New(runner, git.Options{Offline: offline, CacheDir: CacheDir()})
	return &Tools{Git: gitSystem, Bazaar: bzr.New(runner, bzr.Options{Offline: offline, Grep: gitSystem.GrepDirectory})}
}

// Env returns what the engine needs, with no warnings, events or merge driver.
func (t *Tools) Env() engine.Env {
	return engine.Env{
		Systems: vcs.Systems{t.Git, t.Bazaar}, SettingIn: t.Git.Setting,
		// Every command may have to roll back, or undo, a change that another journalled.
		StepKinds: append(inplace.Kinds(), gate.New), Adopt: inplace.Adopt,
	}
}

// Close ends the processes that wait for more work.
func (t *Tools) Close() { t.Bazaar.Close() }

// CacheDir returns where downloads are shared between workspaces, or "" if they are not.
func CacheDir() string {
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
