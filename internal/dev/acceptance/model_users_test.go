package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A user has a directory, with an account and a workspace in it.
type user struct {
	name string
	box  *testkit.Sandbox
	// told is all that our commands have printed for this user.
	told strings.Builder
	// revived is the work that was gone, by the user's choice, until a command brought it back.
	revived []piece
	// returned is the work that a command brought back from where it was set aside.
	returned []piece
	// wandered is set once the user has gone to another revision, whose commits then count as theirs.
	wandered bool
	// hasForced and hasConverted are set once there is such a command that redo could do again.
	hasForced, hasConverted bool
	// hasRewritten, hasDropped and hasWorktree are the same for an amend, a dropped stash and a worktree of the project.
	hasRewritten, hasDropped, hasWorktree bool
	// hasDeinitialised is set once the user has told git to leave submodules out.
	hasDeinitialised bool
}

// These lie beside a user's workspace.
const (
	// worktreesDir holds the linked worktrees of components.
	worktreesDir = "worktrees"
	// givenDir is for commands that are given a place to write to.
	givenDir = "given"
	// privateDir is where links in the libraries lead.
	privateDir = "private"
)

const rootName = "shop"

// opinions are settings that change what git prints and does, and must not change what we do.
const opinions = `[color]
ui = always
[core]
logAllRefUpdates = false
untrackedCache = true
[status]
showUntrackedFiles = no
[diff]
renames = copies
ignoreSubmodules = all
[fetch]
prune = true
[branch]
autoSetupMerge = always
[merge]
autoStash = true
[rebase]
autoStash = true
updateRefs = true
[feature]
manyFiles = true
`

// settle gives the history its own copy of the libraries, a project and two users.
func (h *history) settle(original *testkit.Sandbox) {
	h.server.Check(os.CopyFS(h.server.Path(testkit.RemoteDir), os.DirFS(original.Path(testkit.RemoteDir))))
	h.startProject()
	if h.form == submodules {
		h.meetPlainColleague()
		return
	}
	h.user, h.colleague = h.newUser("bob"), h.newUser("alice")
	h.changeTurns()
}

func (h *history) newUser(name string) *user {
	box := testkit.NewIn(h.t, h.server.Path(name), h.t.Cleanup)
	settings := fmt.Sprintf("[user]\nemail = %s\n[protocol \"file\"]\nallow = always\n[init]\ndefaultRefFormat = files\n", addressOf(name))
	if h.chance(2) {
		box = box.With("SCMPROJ_CACHE=off")
		h.tell("# %s has no cache", name)
	}
	if h.chance(3) {
		settings += opinions
		h.tell("# %s has opinions", name)
	}
	if h.chance(3) {
		rebases := h.chance(2)
		settings += fmt.Sprintf("[pull]\nautoStash = true\nrebase = %v\n", rebases)
		h.tell("# %s has pull.autoStash, and pull.rebase = %v", name, rebases)
	}
	config := filepath.Join(box.Home, ".gitconfig")
	box.Write(config, box.Read(config)+settings)
	// Breezy writes this file for a user who has none.
	box.Write(filepath.Join(box.Home, ".config/breezy/ignore"), "")
	for _, file := range []string{"one", "copied"} {
		box.Write(filepath.Join(privateDir, file), "private\n")
	}
	return &user{name: name, box: box}
}

func addressOf(name string) string { return name + "@example.com" }

// changeTurns goes to the other user, who clones the project the first time.
func (h *history) changeTurns() {
	h.user, h.colleague = h.colleague, h.user
	h.tell("\n#### %s", h.name)
	if h.box.Exists(workspaceDir) {
		return
	}
	h.runIn(".", "clone", h.rootURL(), workspaceDir)
	if !h.box.Exists(filepath.Join(workspaceDir, ".git")) {
		h.t.Fatal("the root was not cloned")
	}
}

func (h *history) asColleague(do func()) {
	h.changeTurns()
	do()
	h.changeTurns()
}

func (h *history) rootURL() string { return "file://" + h.remoteDir(rootName+".git") }

// dated gives an account the time of the next step.
func (h *history) dated(box *testkit.Sandbox) *testkit.Sandbox {
	const firstOf2025 = 1735689600
	h.clock++
	date := fmt.Sprintf("%d +0000", firstOf2025+h.clock)
	return box.With("GIT_AUTHOR_DATE="+date, "GIT_COMMITTER_DATE="+date)
}

// A userAction may fail, as a user's commands do.
type userAction struct {
	name string
	do   func(h *history, dir string)
}

// fileActions need no version control.
var fileActions = []userAction{
	{"edit", func(h *history, dir string) { h.writeWork(dir, pick(h, plainFiles)) }},
	{"edit a line", func(h *history, dir string) { h.editLine(dir) }},
	{"build", func(h *history, dir string) { h.writeWork(dir, pick(h, ignoredFiles)) }},
}

// userActs works in components, their submodules and worktrees, and the root.
func (h *history) userActs(times int) {
	for range times {
		if h.form == submodules && h.chance(5) {
			h.act(h.box.Path(workspaceDir), pick(h, superprojectActions))
		} else if trees := h.trees(); len(trees) > 0 && !h.chance(6) {
			h.actIn(pick(h, trees))
		} else {
			h.act(h.box.Path(workspaceDir), pick(h, rootActions))
		}
	}
}

func (h *history) actIn(t tree) {
	h.act(t.dir, pick(h, slices.Concat(t.system.actions(), fileActions)))
}

func (h *history) act(dir string, action userAction) {
	h.tell("# in %s: %s", h.short(dir), action.name)
	action.do(h, dir)
}

// short leaves out the directory of the history.
func (h *history) short(text string) string {
	return strings.ReplaceAll(text, h.server.Dir+string(filepath.Separator), "")
}

// writeWork gives a file a text that exists nowhere else, unless a directory or file is in the way.
func (h *history) writeWork(dir, name string) bool {
	return h.writeWith(dir, name, func(p piece) string { return string(p) + "\n" })
}

// editLine changes one line of longFile, so that the edit can be merged with others.
func (h *history) editLine(dir string) bool {
	text, err := os.ReadFile(filepath.Join(dir, longFile))
	lines := strings.SplitAfter(string(text), "\n")
	return err == nil && h.writeWith(dir, longFile, func(p piece) string {
		lines[h.random.IntN(len(lines))] = string(p) + "\n"
		return strings.Join(lines, "")
	})
}

func (h *history) writeWith(dir, name string, text func(piece) string) bool {
	path, p := filepath.Join(dir, name), h.newPiece(name)
	if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, []byte(text(p)), 0o666) != nil {
		return false
	}
	h.tell("#   %s holds %q", name, p)
	return true
}
