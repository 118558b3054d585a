package acceptance

import (
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func (h *history) playCheckout() {
	if h.chance(5) {
		h.advanceProject()
		h.pullByGit()
	} else {
		h.reshapeProject()
	}
	checkout := func(flags ...string) func() { return func() { h.checkout(flags...) } }
	pick(h, []func(){
		checkout(), checkout(), checkout(), checkout(), checkout("--force"), checkout("--force"), checkout("--force"),
		checkout("--keep"), checkout("--rebase"), checkout("--keep-going"),
		h.checkoutOne, h.lookAround, h.deleteTree, h.failingHook, h.failingHook, h.killedCheckout, h.killedCheckout,
	})()
}

func (h *history) checkout(flags ...string) {
	args := words("checkout", flags)
	o := h.run(args...)
	if o.done && !o.disturbed {
		mayKeepCommits := slices.Contains(flags, "--keep") || slices.Contains(flags, "--rebase")
		h.checkComponents(h.project(), workspaceDir, mayKeepCommits)
		if h.chance(5) {
			again := h.run(args...)
			if again.disturbed {
				return
			}
			again.Expect(0)
			expectSame(h.t, "a second checkout changes nothing", again.before.sight, again.after.sight)
		}
	}
	h.perhapsUndo(commandOf(args), o)
}

func (h *history) checkoutOne() {
	e := h.someEntry()
	if o := h.operate("checkout", e.name); o.done && !o.disturbed {
		h.checkComponents([]entry{e}, workspaceDir, false)
	}
}

// checkComponents passes over those that the user has overridden or patched.
func (h *history) checkComponents(entries []entry, base string, mayKeepCommits bool) {
	overridden := parseProject(h.textOf(base, testkit.LocalFile), "")
	for _, e := range entries {
		if indexOf(overridden, e.name) >= 0 || e.has("revision") || e.has("carry-patches") || e.pin == "" {
			continue
		}
		l, dir := h.libraryOf(e), path.Join(base, e.path)
		if !h.box.Exists(path.Join(dir, l.system.controlDir())) {
			if h.form == submodules && h.hasDeinitialised {
				continue
			}
			h.t.Fatalf("%s is missing", dir)
		}
		switch head := l.system.head(h.box, dir); {
		case head == e.pin:
			h.checkFiles(h.box.Path(dir), l, e.pin)
			h.checkComponents(h.projectIn(dir), dir, mayKeepCommits)
		case !mayKeepCommits, l.numberOf(head) >= 0 && !h.wandered:
			h.t.Fatalf("%s is at %s, want %s", dir, head, e.pin)
		}
	}
}

// checkFiles holds each file of a library to its revision, unless the user wrote it.
func (h *history) checkFiles(dir string, l *library, pin string) {
	if l.numberOf(pin) < 0 {
		return
	}
	files, trees := l.revisions[l.numberOf(pin)].files, h.trees()
	for _, name := range slices.Concat(plainFiles, ignoredFiles, []string{"in/one", stampFile}) {
		file := filepath.Join(dir, name)
		if slices.ContainsFunc(trees, func(inner tree) bool { return inner.dir != dir && inner.dir == filepath.Dir(file) }) {
			continue
		}
		if text := h.textOf(file); text != files[name] && !strings.Contains(text, workPrefix) && !h.isUnsettled(dir) {
			h.t.Fatalf("%s holds %q, want %q", file, text, files[name])
		}
	}
}

// isUnsettled reports whether the user has left a merge of git's half done.
func (h *history) isUnsettled(dir string) bool {
	gitDirs := h.box.GitDirs(dir)
	return gitDirs != nil && h.box.Exists(filepath.Join(gitDirs[0], "MERGE_HEAD"))
}

func (h *history) lookAround() {
	h.run(h.oneOf("status", "history", "list", "log", "diff", "grep work", "patch list")...)
}

// playUndo may go back by any number of operations. The user's work may stand in the way.
func (h *history) playUndo() {
	operations := historyOf(h.box)
	if len(operations) == 0 || !h.chance(3) {
		h.run("undo")
	} else if h.run("undo", "--to", strconv.Itoa(pick(h, operations).ID)).done {
		for h.run("redo").done {
			continue
		}
	}
}

func (h *history) playRedo() {
	if h.chance(2) {
		h.playMove()
	}
	h.run("undo")
	h.userActs(h.random.IntN(3))
	h.run("redo")
}

func (h *history) playSnapshot() { h.operate(words("snapshot", h.oneOf("", h.someEntry().name))...) }

func (h *history) playAdd() {
	if e, isNew := h.newEntry(h.project()); isNew {
		h.operate(words("add --name", []string{e.name, e.url, e.path}, h.oneOf("", "", "--revision "+e.pin))...)
	}
}

func (h *history) playMove() { h.operate("move", h.someEntry().name, h.freePath(h.project())) }

func (h *history) playOverride() {
	e := h.someEntry()
	l := h.libraryOf(e)
	h.operate(words("override "+e.name, h.oneOf("skip=true", "revision="+pick(h, l.revisions).id, "url="+l.urls[1]))...)
	h.checkout()
	if h.chance(2) {
		h.operate("override", "--unset", e.name)
	}
}

func (h *history) playFetch() {
	h.advanceProject()
	h.git(workspaceDir, "fetch", "--quiet")
	h.run(words("fetch", h.oneOf("", "origin/main"))...)
}
