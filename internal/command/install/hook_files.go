package install

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Hook is git's name for one.
type Hook string

// The hooks.
const (
	PostCheckout Hook = "post-checkout"
	PostCommit   Hook = "post-commit"
	PostMerge    Hook = "post-merge"
	PostRewrite  Hook = "post-rewrite"
	PrePush      Hook = "pre-push"
)

// Hooks lists the hooks.
func Hooks() []Hook { return []Hook{PostCheckout, PostCommit, PostMerge, PostRewrite, PrePush} }

// An Outcome is what became of a hook file.
type Outcome string

// The outcomes.
const (
	Installed Outcome = "installed"
	Removed   Outcome = "removed"
	// Present is a hook that runs ours already.
	Present Outcome = "present"
	// Foreign is a hook of the user's, which is never written.
	Foreign Outcome = "foreign"
)

// A HookChange is the outcome for one hook file.
type HookChange struct {
	File    string  `json:"file"`
	Outcome Outcome `json:"outcome"`
	// Line is what the user has to add to a Foreign hook or, when uninstalling, take out of it.
	Line string `json:"line,omitempty"`
}

// signature tells our files from the user's. One that has more lines than ours has become theirs.
const signature = "#!/bin/sh\n# Written by \"git scmproj install --hooks\"; \"git scmproj uninstall\" removes it.\n"

// call is the line that runs a hook. Only a push may be stopped by it.
func call(program string, name Hook) string {
	if name == PrePush {
		return program + ` hook pre-push "$@" || exit`
	}
	return program + " hook " + string(name) + ` "$@" || :`
}

// script does nothing once the program is gone, nor in a repository that only shares the directory of hooks.
func script(program string, name Hook) []byte {
	return []byte(signature +
		"test -d .bzrmeta || test -d .scmproj || exit 0\n" +
		"command -v " + program + " >/dev/null || exit 0\n" +
		call(program, name) + "\n")
}

func isOurs(data []byte) bool {
	return bytes.HasPrefix(data, []byte(signature)) && bytes.Count(data, []byte("\n")) == bytes.Count(script("", PrePush), []byte("\n"))
}

func runsOurs(data []byte, name Hook) bool {
	return bytes.Contains(data, []byte("scmproj")) && bytes.Contains(data, []byte(" hook "+name))
}

// hookDir refuses a core.hooksPath that leads through a link which a repository brought.
func hookDir(ctx context.Context, w *workspace.Workspace, repo *git.Repository) (string, error) {
	dir, err := repo.HookDir(ctx)
	if err != nil {
		return "", err
	}
	return dir, w.CheckWayTo(filepath.Join(dir, string(PrePush)))
}

// writeHooks writes the hooks of a project's repository. program is a word for the shell that starts this
// program.
func writeHooks(ctx context.Context, w *workspace.Workspace, repo *git.Repository, program string, dryRun bool) ([]HookChange, error) {
	dir, err := hookDir(ctx, w, repo)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, refusal.New("core.hooksPath is "+dir+", which is no directory, so git runs no hooks", "see where it is set: git config --show-origin core.hooksPath")
	}
	var changes []HookChange
	for _, name := range Hooks() {
		change, want := HookChange{File: filepath.Join(dir, string(name)), Outcome: Installed}, script(program, name)
		switch data, isThere, err := read(change.File); {
		case err != nil:
			return changes, err
		case bytes.Equal(data, want), !isOurs(data) && runsOurs(data, name):
			change.Outcome = Present
		case isThere && !isOurs(data):
			change.Outcome, change.Line = Foreign, call(program, name)
		case !dryRun:
			door, path := w.DoorTo(change.File)
			if err := door.Replace(path, want, 0o777); err != nil {
				return changes, err
			}
		}
		changes = append(changes, change)
	}
	return changes, nil
}

// removeHooks removes the files that writeHooks wrote, and lists the user's own that call this program.
func removeHooks(ctx context.Context, w *workspace.Workspace, repo *git.Repository, program string, dryRun bool) ([]HookChange, error) {
	dir, err := hookDir(ctx, w, repo)
	if err != nil {
		return nil, err
	}
	var changes []HookChange
	for _, name := range Hooks() {
		file := filepath.Join(dir, string(name))
		data, _, _ := read(file)
		if !isOurs(data) {
			if runsOurs(data, name) {
				changes = append(changes, HookChange{File: file, Outcome: Foreign, Line: call(program, name)})
			}
			continue
		}
		if !dryRun {
			door, path := w.DoorTo(file)
			if err := door.Remove(path); err != nil {
				return changes, err
			}
		}
		changes = append(changes, HookChange{File: file, Outcome: Removed})
	}
	return changes, nil
}

// read counts a link that leads nowhere as a hook of the user's.
func read(file string) (data []byte, isThere bool, err error) {
	if _, err := os.Lstat(file); errors.Is(err, fs.ErrNotExist) {
		return nil, false, nil
	}
	if data, err = os.ReadFile(file); errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return data, true, err
}
