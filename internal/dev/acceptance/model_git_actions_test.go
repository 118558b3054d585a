package acceptance

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// git runs a command of the user's, and reports whether it succeeded.
func (h *history) git(dir string, args ...string) bool {
	result := h.dated(h.box).Run(dir, "git", args...)
	// Our hooks may have spoken.
	h.told.WriteString(result.Stdout + result.Stderr)
	h.hasDeinitialised = h.hasDeinitialised || slices.Contains(args, "deinit")
	h.tell("#   git %s: status %d", h.short(strings.Join(args, " ")), result.Code)
	return result.Code == 0
}

// newName is for a ref or a directory.
func (h *history) newName(kind string) string {
	h.clock++
	return fmt.Sprint(kind, "-", h.clock)
}

// stageWork returns the file, or "".
func (h *history) stageWork(dir string) string {
	name := longFile
	if h.chance(2) || !h.editLine(dir) {
		if name = pick(h, plainFiles); !h.writeWork(dir, name) {
			return ""
		}
	}
	h.git(dir, "add", "--", name)
	return name
}

func (h *history) commitWork(dir string, flags ...string) bool {
	name := h.stageWork(dir)
	// A hidden edit stays out, and a rebase rightly drops an amend that only rewords what upstream has.
	if name != "" && slices.Contains(flags, "--amend") && h.git(dir, "diff", "--cached", "--quiet", "--", name) {
		return false
	}
	return name != "" && h.git(dir, slices.Concat([]string{"commit", "--quiet", "--message", h.newMessage()}, flags, []string{"--", name})...)
}

// commitAside commits on a detached HEAD, lets keep name the commit, and goes back.
func (h *history) commitAside(dir string, keep func()) {
	r := h.repositoryAt(dir)
	if h.git(dir, "checkout", "--quiet", "--detach") && h.commitWork(dir) {
		keep()
		h.goTo(dir, cmp.Or(r.branch, r.refs["HEAD"]))
	}
}

func (h *history) goTo(dir, revision string) bool {
	h.wandered = true
	return h.git(dir, "checkout", "--quiet", "--no-overwrite-ignore", revision)
}

// merge settles a conflict with new work, gives up, or leaves it for later.
func (h *history) merge(dir string) {
	h.wandered = true
	r := h.repositoryAt(dir)
	other := pick(h, append(r.named("refs/heads/"), "origin/main", "origin/side"))
	// To merge a topic is the user's own decision.
	for _, p := range r.piecesOf("refs/heads/" + other) {
		delete(h.topicWork, p)
	}
	if h.git(dir, "merge", "--quiet", "--no-edit", "--no-ff", "--no-autostash", other) || h.chance(5) {
		return
	}
	for name := range strings.FieldsSeq(h.box.Run(dir, "git", "diff", "--name-only", "--diff-filter=U").Stdout) {
		if !strings.HasPrefix(name, ".") && h.writeWork(dir, name) {
			h.git(dir, "add", "--", name)
		}
	}
	if !h.git(dir, "commit", "--quiet", "--no-edit") {
		h.git(dir, "merge", "--abort")
	}
}

var (
	commitAction = userAction{"commit", func(h *history, dir string) { h.commitWork(dir) }}
	stageAction  = userAction{"stage", func(h *history, dir string) { h.stageWork(dir) }}
	amendAction  = userAction{"amend", func(h *history, dir string) {
		h.wandered = true
		h.commitWork(dir, "--amend")
	}}
	stashAction = userAction{"stash", func(h *history, dir string) {
		h.editLine(dir)
		h.git(dir, "stash", "--quiet")
	}}
	tagAction = userAction{"tag", func(h *history, dir string) {
		h.git(dir, "tag", "--message", h.newMessage(), h.newName("tag"))
	}}
	noteAction = userAction{"add a note", func(h *history, dir string) {
		h.git(dir, "notes", "append", "--message", h.newMessage())
	}}
)

var gitActions = []userAction{
	commitAction, commitAction, stageAction, amendAction, stashAction, tagAction, noteAction,
	{"merge", (*history).merge},
	{"commit on a detached HEAD", func(h *history, dir string) {
		h.git(dir, "checkout", "--quiet", "--detach")
		h.commitWork(dir)
	}},
	{"commit on a new branch", func(h *history, dir string) {
		h.git(dir, "checkout", "--quiet", "-b", h.newName("branch"))
		h.commitWork(dir)
	}},
	{"commit on main, and come back", func(h *history, dir string) {
		r := h.repositoryAt(dir)
		if h.goTo(dir, "main") && h.commitWork(dir) {
			h.goTo(dir, r.refs["HEAD"])
		}
	}},
	{"commit under another ref", func(h *history, dir string) {
		h.commitAside(dir, func() {
			h.git(dir, "update-ref", pick(h, []string{"refs/wip/", "refs/tags/", "refs/original/"})+h.newName("aside"), "HEAD")
		})
	}},
	{"commit, and walk away", func(h *history, dir string) { h.commitAside(dir, func() {}) }},
	{"stage, then put the file back", func(h *history, dir string) {
		name := pick(h, plainFiles)
		if was, err := os.ReadFile(filepath.Join(dir, name)); err == nil && h.writeWork(dir, name) {
			h.git(dir, "add", "--", name)
			h.box.Write(filepath.Join(dir, name), string(was))
		}
	}},
	{"hide an edit", func(h *history, dir string) {
		name := pick(h, []string{"one", "two"})
		if h.git(dir, "update-index", pick(h, []string{"--assume-unchanged", "--skip-worktree"}), name) {
			h.writeWork(dir, name)
		}
	}},
	{"add a worktree", func(h *history, dir string) {
		linked := h.box.Path(worktreesDir, h.newName("tree"))
		if h.git(dir, slices.Concat([]string{"worktree", "add", "--quiet"}, h.oneOf("", "--detach"), []string{linked})...) {
			h.act(linked, pick(h, []userAction{commitAction, stageAction}))
		}
	}},
	{"detach", func(h *history, dir string) { h.git(dir, "checkout", "--quiet", "--detach") }},
	{"go elsewhere", func(h *history, dir string) { h.goTo(dir, pick(h, []string{"main", "-", "HEAD~", "origin/main"})) }},
	{"use git's rarer commands", func(h *history, dir string) {
		h.git(dir, h.oneOf("fetch --quiet", "pack-refs --all", "submodule --quiet deinit --all", "replace --graft origin/main HEAD")...)
	}},
}

var rootActions = []userAction{
	commitAction, amendAction, stageAction, stashAction, tagAction, noteAction,
	{"edit a line", func(h *history, dir string) { h.editLine(dir) }},
	{"edit a line", func(h *history, dir string) { h.editLine(dir) }},
	{"edit the copy", func(h *history, dir string) { h.writeWork(dir, "copied") }},
	{"comment on the project", func(h *history, dir string) { h.commentOn(dir, testkit.ConfigFile) }},
}

func (h *history) commentOn(dir, name string) {
	if text, err := os.ReadFile(filepath.Join(dir, name)); err == nil {
		h.writeWith(dir, name, func(p piece) string { return fmt.Sprintf("# %s\n%s", p, text) })
	}
}
