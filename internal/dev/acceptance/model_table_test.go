package acceptance

import (
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A writer is a command that writes. To add one, give it a row, and a method that prepares what it needs
// and hands it to history.run. That checks all that every command promises.
type writer struct {
	name   string
	play   func(*history)
	family family
	weight int
	traits trait
}

// A family is a kind of day.
type family int

const (
	rare family = iota
	shaping
	sharing
	topical
	tidying
	patching
)

// A trait says what more is checked of a command, or what more it may do.
type trait int

const (
	// recorded is an operation: undo takes it back, and redo repeats it.
	recorded trait = 1 << iota
	// downloads may be held up while the user works.
	downloads
	// pushes may change the remotes.
	pushes
	// stepwise keeps what it has done when it fails.
	stepwise
	// unrehearsed has no dry run, or one that leaves out what decides.
	unrehearsed
	// invisible may change nothing that a user sees in the workspace.
	invisible

	moves = recorded | downloads
)

var writers []writer

// The table is filled here, as its methods look commands up in it.
func init() {
	writers = []writer{
		{"checkout", (*history).playCheckout, shaping, 14, moves},
		{"undo", (*history).playUndo, shaping, 3, 0},
		{"redo", (*history).playRedo, shaping, 1, 0},
		{"snapshot", (*history).playSnapshot, shaping, 1, recorded | stepwise},
		{"add", (*history).playAdd, shaping, 1, moves},
		{"move", (*history).playMove, shaping, 1, moves},
		{"override", (*history).playOverride, rare, 2, recorded},
		{"fetch", (*history).playFetch, rare, 1, downloads | invisible},

		{"commit", (*history).playCommit, sharing, 3, recorded | stepwise},
		{"publish", (*history).playPublish, sharing, 3, pushes | stepwise},
		{"pull", (*history).playPull, sharing, 6, moves},
		{"update", (*history).playUpdate, sharing, 3, moves},
		{"switch", (*history).playSwitch, sharing, 4, moves},
		{"release", (*history).playRelease, sharing, 1, pushes | stepwise},
		{"tag", (*history).playTag, sharing, 1, recorded},
		{"hook", (*history).playHook, rare, 2, downloads | unrehearsed},
		{"merge-driver", (*history).playMergeDriver, rare, 1, unrehearsed | invisible},

		{"stage", (*history).playStageOrAmend, topical, 3, recorded},
		{"unstage", (*history).playUnstage, topical, 1, recorded},
		{"stash push", (*history).playStashPush, topical, 2, recorded},
		{"stash pop", (*history).playStashPop, topical, 1, recorded},
		{"stash apply", (*history).playStashApply, rare, 1, recorded},
		{"stash drop", (*history).playStashDrop, rare, 1, recorded | invisible},
		{"stash", (*history).playStash, rare, 1, recorded},
		{"rebase", (*history).playRebase, topical, 3, moves},
		{"merge", (*history).playMerge, topical, 2, moves},
		{"revert", (*history).playRevert, topical, 1, recorded},
		{"cherry-pick", (*history).playCherryPick, topical, 1, recorded},
		{"branch", (*history).playBranch, topical, 2, recorded},
		{"pr create", (*history).playPRCreate, topical, 1, pushes | stepwise},
		{"pr checkout", (*history).playPRCheckout, rare, 1, recorded},
		{"pr merge", (*history).playPRMerge, topical, 1, pushes | stepwise | invisible},
		{"remote add", (*history).playRemoteAdd, rare, 1, recorded},
		{"remote remove", (*history).playRemoteRemove, rare, 1, recorded},
		{"worktree add", (*history).playWorktreeAdd, rare, 1, recorded},
		{"worktree remove", (*history).playWorktreeRemove, topical, 2, recorded},

		{"gc", (*history).playGC, tidying, 8, invisible},
		{"remove", (*history).playRemove, tidying, 2, moves},
		{"doctor", (*history).playDoctor, tidying, 1, stepwise},
		{"trust", (*history).playTrust, rare, 1, invisible},
		{"run", (*history).playRun, rare, 1, unrehearsed | invisible},

		{"patch send", (*history).playPatchSend, patching, 1, pushes},
		{"patch inbox", (*history).playPatchInbox, patching, 1, downloads | invisible},
		{"patch checkout", (*history).playPatchCheckout, patching, 1, moves},
		{"patch try", (*history).playPatchTry, patching, 2, moves | pushes | unrehearsed},
		{"patch check", (*history).playPatchCheck, rare, 1, downloads | unrehearsed | invisible},
		{"patch request", (*history).playPatchRequest, rare, 1, pushes | invisible},
		{"patch release", (*history).playPatchRelease, patching, 1, pushes | invisible},
		{"patch switch", (*history).playPatchSwitch, patching, 1, moves},
		{"patch sync", (*history).playPatchSync, patching, 1, moves | stepwise},
		{"patch carry", (*history).playPatchCarry, patching, 1, recorded},
		{"patch forget", (*history).playPatchForget, rare, 1, invisible},
		{"subscribe", (*history).playSubscribe, rare, 1, recorded},
		{"unsubscribe", (*history).playUnsubscribe, rare, 1, recorded},

		{"clone", (*history).playClone, rare, 1, stepwise},
		{"init", (*history).playInit, rare, 1, recorded},
		{"import", (*history).playImport, rare, 2, moves},
		{"export", (*history).playExport, rare, 2, recorded},
		{"migrate", (*history).playMigrate, rare, 1, recorded},
		{"get", (*history).playGet, rare, 1, moves},
		{"resolve", (*history).playResolve, rare, 1, moves},
		{"mirror", (*history).playMirror, rare, 1, stepwise | invisible},
		{"install", (*history).playInstall, rare, 1, invisible},
		{"uninstall", (*history).playUninstall, rare, 1, invisible},
		{"registry init", (*history).playRegistryInit, rare, 0, invisible},
		{"archive", (*history).playArchive, rare, 1, downloads | invisible},
		{"install-manual", (*history).playInstallManual, rare, 0, invisible},
		{"demo", (*history).playDemo, rare, 0, unrehearsed | invisible},
	}
}

// readers write nothing but downloads. Those that only hold other commands are among them.
var readers = []string{
	"status", "describe", "diff", "grep", "history", "list", "log", "graph", "info", "outdated", "search", "why", "completion",
	"patch", "patch list", "registry", "registry check", "stash list", "remote", "worktree", "worktree list", "pr", "pr status",
}

func (w writer) is(t trait) bool { return w.traits&t != 0 }

// commandOf returns the row of a command line. A reader gets one that lets it change nothing.
func commandOf(args []string) writer {
	line := strings.Join(args, " ") + " "
	if i := slices.IndexFunc(writers, func(w writer) bool { return strings.HasPrefix(line, w.name+" ") }); i >= 0 {
		return writers[i]
	}
	return writer{name: "(a reader)", traits: unrehearsed | invisible}
}

func TestModelKnowsEveryCommand(t *testing.T) {
	t.Parallel()
	known := slices.Clone(readers)
	for _, w := range writers {
		known = append(known, w.name)
	}
	for _, line := range testkit.New(t).Commands()[1:] {
		name := strings.TrimPrefix(line, testkit.RootCommand+" ")
		i := slices.Index(known, name)
		if i < 0 {
			t.Errorf("%s is in neither writers nor readers", name)
			continue
		}
		known = slices.Delete(known, i, i+1)
	}
	if len(known) > 0 {
		t.Errorf("%q are listed twice, or are no commands", known)
	}
}
