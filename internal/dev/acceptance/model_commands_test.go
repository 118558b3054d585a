package acceptance

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

var commands = []func(*history){
	func(h *history) { h.checkout() },
	func(h *history) { h.checkout() },
	func(h *history) { h.checkout() },
	func(h *history) { h.checkout() },
	func(h *history) { h.checkout("--force") },
	func(h *history) { h.checkout("--force") },
	func(h *history) { h.checkout("--keep") },
	func(h *history) { h.checkout("--rebase") },
	func(h *history) { h.checkout("--keep-going") },
	func(h *history) { h.run("undo") },
	func(h *history) { h.run("undo") },
	func(h *history) { h.run("redo") },
	(*history).undoToAndRedo,
	(*history).commit,
	(*history).lookAround,
	func(h *history) { h.repin("snapshot") },
	func(h *history) { h.repin("update") },
	(*history).moveByCommand,
	(*history).removeByCommand,
	(*history).checkoutOne,
	(*history).failingHook,
	(*history).killedCheckout,
	(*history).deleteTree,
	(*history).collectGarbage,
}

// An outcome is how a command ended, and what the user could see before and after it.
type outcome struct {
	done          bool
	before, after testkit.Fingerprint
}

func (h *history) fingerprint() testkit.Fingerprint {
	seen := h.box.Fingerprint(workspaceDir)
	for _, t := range h.trees() {
		seen[t.dir+" state"] = t.system.state(h.box, t.dir)
	}
	return seen
}

// run checks what holds for every command: no work is lost, and one that refuses changes nothing.
func (h *history) run(args ...string) outcome {
	before, work := h.fingerprint(), h.findWork()
	result := h.box.Scmproj(workspaceDir, args...)
	h.tell("%v", result)
	o := outcome{done: result.Code == 0, before: before, after: h.fingerprint()}
	h.checkWork(work, h.findWork(), leave{
		force:    slices.Contains(args, "--force") || args[0] == "redo" && h.hasForced,
		uncommit: args[0] == "undo" && strings.Contains(result.Stdout, "Undid the commit"),
		restage:  args[0] == "commit" && result.Code == 0 && slices.Contains(args, "--all"),
		replay:   args[0] == "undo" || args[0] == "redo",
	})
	h.hasForced = h.hasForced || slices.Contains(args, "--force")
	if o.done {
		h.tally.add(args[0] + ": done")
		return o
	}
	h.tally.add(args[0] + ": refused")
	result.Expect(1)
	// Nothing here fails by accident, so whatever stops a command should be seen before it starts.
	for _, sign := range []string{"fatal:", "rolled back", "no such file"} {
		if strings.Contains(result.Stderr, sign) {
			h.t.Fatalf("%s failed instead of refusing", args[0])
		}
	}
	// A commit keeps what it has done when it cannot pin everything.
	if !slices.Contains(args, "--keep-going") && args[0] != "commit" {
		expectSame(h.t, "a refused command changes nothing", o.before, o.after)
	}
	return o
}

func (h *history) checkout(flags ...string) {
	h.writeProject()
	o := h.run(append([]string{"checkout"}, flags...)...)
	if o.done {
		mayKeepCommits := slices.Contains(flags, "--keep") || slices.Contains(flags, "--rebase")
		h.checkComponents(h.project, ".", mayKeepCommits)
		if h.chance(4) {
			again := h.run(append([]string{"checkout"}, flags...)...)
			if !again.done {
				h.t.Fatal("a second checkout was refused")
			}
			expectSame(h.t, "a second checkout changes nothing", again.before, again.after)
		}
	}
	h.perhapsUndo(o)
}

func (h *history) checkoutOne() {
	h.writeProject()
	e := *h.someEntry()
	o := h.run("checkout", e.name)
	if o.done && e.path != "" {
		h.checkComponents([]entry{e}, ".", false)
	}
	h.perhapsUndo(o)
}

func (h *history) collectGarbage() {
	o := h.run("gc", "--days=0")
	expectSame(h.t, "gc changes nothing in sight", o.before, o.after)
}

// perhapsUndo reports whether it took the command back, and did not redo it.
func (h *history) perhapsUndo(o outcome) bool {
	if o.before.Diff(o.after) == "" || !h.chance(4) {
		return false
	}
	undone := h.run("undo")
	if !undone.done {
		h.t.Fatal("undo was refused with no newer work")
	}
	expectSame(h.t, "undo gives back the state before", o.before, undone.after)
	if !h.chance(2) {
		return true
	}
	redone := h.run("redo")
	if !redone.done {
		h.t.Fatal("redo was refused with no newer work")
	}
	expectSame(h.t, "redo gives back the state after", o.after, redone.after)
	return false
}

// undoToAndRedo goes back by any number of operations. The user's work may stand in the way.
func (h *history) undoToAndRedo() {
	operations := historyOf(h.box)
	if len(operations) == 0 {
		return
	}
	if o := h.run("undo", "--to", strconv.Itoa(pick(h, operations).ID)); o.done {
		for h.run("redo").done {
			continue
		}
	}
}

// commit is always taken back, since the model knows only the pins that it chose itself.
func (h *history) commit() {
	h.writeProject()
	if o := h.run("commit", "--all", "--message", "Work"); o.before.Diff(o.after) != "" {
		expectSame(h.t, "undo leaves a commit's changes as they were", o.before, h.run("undo").after)
	}
}

func (h *history) checkComponents(entries []entry, base string, mayKeepCommits bool) {
	for _, e := range entries {
		e.path = path.Join(base, e.path)
		dir := path.Join(workspaceDir, e.path)
		if !h.box.Exists(path.Join(dir, e.library.system.controlDir())) {
			h.t.Fatalf("%s is missing", e.path)
		}
		head := e.library.system.head(h.box, dir)
		isUsers := !slices.ContainsFunc(e.library.revisions, func(r revision) bool { return r.id == head })
		switch {
		case head == e.pin.id:
			h.checkFiles(e)
			h.checkComponents(e.pin.lists, e.path, mayKeepCommits)
		case !mayKeepCommits, !isUsers && !h.wandered:
			h.t.Fatalf("%s is at %s, want %s", e.path, head, e.pin.id)
		}
	}
}

// checkFiles holds each file of a library to its revision, unless the user wrote it.
func (h *history) checkFiles(e entry) {
	if e.pin.files == nil {
		return
	}
	dir, trees := h.box.Path(workspaceDir, e.path), h.trees()
	for _, name := range slices.Concat(plainFiles, ignoredFiles, []string{"in/one"}) {
		file := filepath.Join(dir, name)
		if slices.ContainsFunc(trees, func(inner tree) bool { return inner.dir != dir && inner.dir == filepath.Dir(file) }) {
			continue
		}
		text, _ := os.ReadFile(file)
		if string(text) != e.pin.files[name] && !strings.HasPrefix(string(text), workPrefix) {
			h.t.Fatalf("%s holds %q, want %q", file, text, e.pin.files[name])
		}
	}
}

func (h *history) lookAround() {
	h.writeProject()
	o := h.run(pick(h, [][]string{{"status"}, {"checkout", "--dry-run"}, {"checkout", "--force", "--dry-run"}, {"undo", "--dry-run"}, {"redo", "--dry-run"}, {"history"}})...)
	expectSame(h.t, "looking changes nothing", o.before, o.after)
}

// repin runs snapshot or update, and takes over the pin. It may be a commit of the user's.
func (h *history) repin(command string) {
	e := h.someEntry()
	dir := path.Join(workspaceDir, e.path)
	if e.path == "" || e.library.name == "suite" || !h.box.Exists(path.Join(dir, e.library.system.controlDir())) {
		return
	}
	h.writeProject()
	if o := h.run(command, e.name); !o.done || h.perhapsUndo(o) {
		return
	}
	for line := range strings.Lines(h.box.Read(path.Join(workspaceDir, testkit.SnapshotFile))) {
		if id, ok := strings.CutPrefix(strings.TrimSpace(line), e.name+" = "); ok && id != e.pin.id {
			e.pin = revision{id: id}
		}
	}
}

func (h *history) moveByCommand() {
	h.writeProject()
	e, to := h.someEntry(), h.freePath()
	if o := h.run("move", e.name, to); o.done && !h.perhapsUndo(o) {
		e.path = to
	}
}

func (h *history) removeByCommand() {
	h.writeProject()
	name := h.someEntry().name
	if o := h.run("remove", name); o.done && !h.perhapsUndo(o) {
		h.drop(name)
	}
}
