package acceptance

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// An observation is all that a command could change.
type observation struct {
	// sight is what the user can see in the workspace.
	sight testkit.Fingerprint
	// outside has the size and time of each file elsewhere.
	outside testkit.Fingerprint
	work    finding
	remotes map[string]*gitRepository
}

func (h *history) observe() observation {
	o := observation{sight: h.fingerprint(), outside: h.lookOutside(), work: h.findWork(), remotes: h.readRemotes()}
	for _, remote := range o.remotes {
		o.work.note(published, remote.pieces...)
	}
	for _, remote := range h.remotes() {
		if o.remotes[remote.dir] == nil {
			o.work.note(published, remote.system.served(h, remote.dir)...)
		}
	}
	return o
}

// observeAgain reuses the observation after the last command, if nothing has happened since.
func (h *history) observeAgain() observation {
	if len(h.story) == h.observedAt {
		return h.observed
	}
	return h.observe()
}

func (h *history) fingerprint() testkit.Fingerprint {
	if !h.box.Exists(workspaceDir) {
		return testkit.Fingerprint{}
	}
	seen := h.box.FingerprintWith(workspaceDir, h.refsInSight)
	if len(h.systems) > 1 {
		for _, t := range h.trees() {
			seen[t.dir+" state"] = t.system.state(h.box, t.dir)
		}
	}
	return seen
}

// lookOutside covers the server, the colleague and the user's own home, but for its cache and temporary files.
func (h *history) lookOutside() testkit.Fingerprint {
	ours := []string{h.box.Path(workspaceDir), h.box.Getenv("TMPDIR"), h.box.Path(stageDir)}
	seen := testkit.Fingerprint{}
	h.box.Check(filepath.WalkDir(h.server.Dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains(ours, path):
			return fs.SkipDir
		case entry.Name() == "objects", entry.Name() == ".cache":
			// Others' objects and downloads are most of the files, and the refs beside them tell enough.
			return fs.SkipDir
		case entry.IsDir():
			seen[path] = "a directory"
			return nil
		}
		info, err := entry.Info()
		if err == nil {
			seen[path] = fmt.Sprint(info.Mode(), info.Size(), info.ModTime().UnixNano())
		}
		return err
	}))
	return seen
}

// An outcome is how a command ended, and what there was before and after it.
type outcome struct {
	testkit.Result
	done bool
	// disturbed is set if the user worked meanwhile. before then includes that work.
	disturbed     bool
	before, after observation
}

func (o outcome) changed() bool { return o.before.sight.Diff(o.after.sight) != "" }

func (h *history) run(args ...string) outcome { return h.runIn(workspaceDir, args...) }

// runIn plays one of our commands, now and then after a dry run or with work during its downloads.
func (h *history) runIn(dir string, args ...string) outcome {
	command, before := commandOf(args), h.observeAgain()
	var dry outcome
	isRehearsed := !command.is(unrehearsed) && h.chance(5)
	if isRehearsed {
		dry = h.rehearse(dir, before, args)
		before = dry.after
	}
	o := outcome{before: before}
	if command.is(downloads) && !isRehearsed && !h.chance(3) {
		h.runHeldUp(&o, dir, args)
	} else {
		o.Result = h.dated(h.box).Scmproj(dir, args...)
	}
	h.conclude(&o)
	h.tally.add(command.name, o.done)
	h.check(command, args, o)
	if isRehearsed {
		h.checkRehearsal(dir, args, dry, o)
	}
	return o
}

func (h *history) conclude(o *outcome) {
	h.commandsRun++
	h.tell("%s", h.short(o.String()))
	h.told.WriteString(o.Stdout + o.Stderr)
	o.done, o.after = o.Code == 0, h.observe()
	h.observed, h.observedAt = o.after, len(h.story)
}

// check holds a command to what they all promise.
func (h *history) check(command writer, args []string, o outcome) {
	h.checkWork(o.before.work, o.after.work, h.permissionFor(command, args, o))
	h.checkConfined(command, args, o)
	if command.name == "publish" || command.name == "release" || command.name == "pr create" {
		h.checkPushes(o)
	}
	if h.form == submodules {
		h.checkForPlainGit(command, args, o)
	}
	if command.is(invisible) || strings.Contains(o.Stderr, "nothing was changed") && !command.is(stepwise) {
		expectSame(h.t, "nothing in sight changes", o.before.sight, o.after.sight)
	}
	if o.done {
		return
	}
	keepsItsResult := strings.Contains(o.Stderr, "What you have resolved is kept") || strings.Contains(o.Stderr, "the stash is applied, but")
	if o.Expect(1); o.hasStopped() || keepsItsResult {
		return
	}
	// Nothing here fails by accident, so whatever stops a command should be seen before it starts.
	for _, sign := range []string{"fatal:", "rolled back", "no such file", "and no message"} {
		if strings.Contains(o.Stderr, sign) && !o.disturbed {
			h.t.Fatalf("%s failed instead of refusing", command.name)
		}
	}
	// A subscription that fails holds up neither the pull nor the others.
	keepsGoing := slices.Contains(args, "--keep-going") || command.name == "pull" && strings.Contains(o.Stderr, "nothing from the library went into")
	if !keepsGoing && !command.is(stepwise) && !strings.Contains(o.Stderr, "and cannot go further") {
		expectSame(h.t, "a refused command changes nothing", o.before.sight, o.after.sight)
	}
}

func (h *history) permissionFor(command writer, args []string, o outcome) permission {
	has := func(flag string) bool { return slices.Contains(args, flag) }
	is := func(names ...string) bool { return slices.Contains(names, command.name) }
	converts, replays := is("import", "export", "migrate"), is("undo", "redo")
	// Bazaar's part of a stash is set aside in the same way.
	forces := has("--force") || has("--abort") || strings.HasPrefix(command.name, "stash") && len(h.systems) > 1
	given := permission{
		force:       forces || is("redo") && h.hasForced,
		uncommit:    is("undo") && strings.Contains(o.Stdout, "Undid the commit"),
		restage:     is("commit") && (has("--all") || has("--include-untracked")) || is("stage", "unstage") || is("worktree remove") && forces,
		replay:      replays,
		dropIgnored: is("gc") && has("--ignored"),
		convert:     converts || is("redo") && h.hasConverted,
		unpublish:   has("--force-with-lease"),
		rewrite:     has("--amend") || is("redo") && h.hasRewritten,
		dropStash:   is("stash drop") || is("redo") && h.hasDropped,
	}
	h.hasForced, h.hasConverted = h.hasForced || forces, h.hasConverted || converts
	h.hasRewritten, h.hasDropped = h.hasRewritten || has("--amend"), h.hasDropped || is("stash drop")
	return given
}

// checkConfined lets a command write outside the workspace only where it was asked to.
func (h *history) checkConfined(command writer, args []string, o outcome) {
	var allowed []string
	if command.is(pushes) {
		allowed = append(allowed, h.server.Path(testkit.RemoteDir))
	}
	if command.name == "archive" {
		allowed = append(allowed, args[slices.Index(args, "-o")+1])
	}
	if slices.Contains(args, "--global") {
		allowed = append(allowed, h.box.Home)
	}
	if slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, h.box.Path(givenDir)) }) ||
		h.hasWorktree && (command.name == "undo" || command.name == "redo") {
		allowed = append(allowed, h.box.Path(givenDir))
	}
	// A linked worktree has to learn where its repository went.
	links, _ := filepath.Glob(h.box.Path(worktreesDir, "*", ".git"))
	rest := func(all testkit.Fingerprint) testkit.Fingerprint {
		all = maps.Clone(all)
		maps.DeleteFunc(all, func(path, _ string) bool {
			isLink := slices.Contains(links, path) || h.hasWorktree && filepath.Base(path) == ".git" && strings.HasPrefix(path, h.box.Path(givenDir))
			return isLink || slices.ContainsFunc(allowed, func(dir string) bool { return strings.HasPrefix(path, dir) })
		})
		return all
	}
	expectSame(h.t, "nothing outside the workspace is written", rest(o.before.outside), rest(o.after.outside))
}

func (h *history) rehearse(dir string, before observation, args []string) outcome {
	o := outcome{before: before, Result: h.dated(h.box).Scmproj(dir, append(slices.Clone(args), "--dry-run")...)}
	h.conclude(&o)
	h.checkWork(before.work, o.after.work, permission{})
	expectSame(h.t, "a dry run changes nothing", before.sight, o.after.sight)
	expectSame(h.t, "a dry run writes nothing outside", before.outside, o.after.outside)
	return o
}

// checkRehearsal lets a dry run pass where the real one refuses only if that has downloaded the reason.
// Downloads are kept, so a second dry run then refuses too, or says that it cannot tell.
func (h *history) checkRehearsal(dir string, args []string, dry, actual outcome) {
	h.tally.add(dryRunFirst, dry.Code == actual.Code)
	if dry.done && !actual.done {
		dry = h.rehearse(dir, actual.after, args)
	}
	if dry.Code != actual.Code && (!dry.done || !strings.Contains(dry.Stdout+dry.Stderr, "cannot tell")) {
		h.t.Fatalf("the dry run ended with status %d, and the real one with %d", dry.Code, actual.Code)
	}
}

// operate runs a command, and now and then takes it back and does it again. It is done if it stands at the end.
func (h *history) operate(args ...string) outcome {
	o := h.run(args...)
	o.done = !h.perhapsUndo(commandOf(args), o) && o.done
	return o
}

// perhapsUndo reports whether it took the command back, and did not redo it.
func (h *history) perhapsUndo(command writer, o outcome) bool {
	if !command.is(recorded) || o.disturbed || !o.changed() || !h.chance(5) {
		return false
	}
	h.tally.add(undoneAtOnce, true)
	undone := h.run("undo")
	if !undone.done {
		h.t.Fatal("undo was refused with no newer work")
	}
	expectSame(h.t, "undo gives back the state before", o.before.sight, undone.after.sight)
	if h.chance(2) {
		return true
	}
	redone := h.run("redo")
	if !redone.done {
		h.t.Fatal("redo was refused with no newer work")
	}
	expectSame(h.t, "redo gives back the state after", o.after.sight, redone.after.sight)
	return false
}

func sortedKeys[K cmp.Ordered, V any](m map[K]V) []K { return slices.Sorted(maps.Keys(m)) }

// words splits a command line, and adds more arguments.
func words(line string, more ...[]string) []string {
	return append(strings.Fields(line), slices.Concat(more...)...)
}
