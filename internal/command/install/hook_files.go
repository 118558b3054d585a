package install

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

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
	// Replaces, if set, is git-lfs's line in that hook. Ours does its work, and goes in its place.
	Replaces string `json:"replaces,omitempty"`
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
		switch found, isThere, err := readHook(change.File, name); {
		case err != nil:
			return changes, err
		case found.text == want:
			change.Outcome = Present
		case !isThere, found.isStock() && !isLink(change.File):
			if door, path := w.DoorTo(change.File); !dryRun {
				if err := door.Replace(path, []byte(want), 0o777); err != nil {
					return changes, err
				}
			}
		case found.runsOurs() && !found.starvesOurs():
			change.Outcome = Present
		default:
			change.Outcome, change.Line = Foreign, call(program, name)
			if slices.Contains(found.lines(), lfsCall(name)) {
				change.Replaces = lfsCall(name)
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
		if found, _, _ := readHook(file, name); !found.isOurs() {
			if found.runsOurs() {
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
	if !dryRun && slices.ContainsFunc(changes, func(change HookChange) bool { return change.Outcome == Removed }) {
		repo.RestoreLFSHooks(ctx)
	}
	return changes, nil
}

func isLink(file string) bool {
	info, err := os.Lstat(file)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}
