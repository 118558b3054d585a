package acceptance

import (
	"cmp"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func (h *history) playStage() {
	h.userActs(1 + h.random.IntN(2))
	h.operate(words("stage", h.oneOf("--all", h.someEntry().path))...)
}

func (h *history) playStageOrAmend() { pick(h, []func(){h.playStage, h.playAmend})() }

func (h *history) playUnstage() {
	h.playStage()
	h.operate(words("unstage", h.oneOf(".", h.someEntry().path))...)
}

func (h *history) playAmend() {
	h.playCommit()
	h.editLine(h.dirOf(h.someEntry()))
	h.tell("# one more line is edited")
	h.wandered = true
	if o := h.operate(words("commit --amend --no-edit", h.oneOf("--all", "--include-untracked"))...); h.topic() != "" {
		h.noteTopicWork(o)
	}
}

func (h *history) stash(command string) outcome {
	h.editLine(h.dirOf(h.someEntry()))
	h.userActs(1 + h.random.IntN(3))
	return h.operate(words(command, h.oneOf("", "--include-untracked"))...)
}

func (h *history) playStash() { h.stash("stash") }

// playStashPush asks that a stash which comes back at once leaves no trace.
func (h *history) playStashPush() {
	if pushed := h.stash("stash push"); pushed.done && pushed.changed() {
		popped := h.run("stash", "pop")
		if followed.MatchString(pushed.Stdout+popped.Stdout) && h.hasStray(pushed.before.sight) {
			// All components follow a stash that holds a meta file or a gitlink, also one that the user had left elsewhere.
			return
		}
		popped.Expect(0)
		if strings.Contains(pushed.Stdout, " relocated ") {
			// As in any checkout, a copy that the user has not edited catches up with its source.
			delete(pushed.before.sight, "copied")
			popped.after.sight = maps.Clone(popped.after.sight)
			delete(popped.after.sight, "copied")
		}
		expectSame(h.t, "pop gives back what was stashed", pushed.before.sight, popped.after.sight)
	}
}

var followed = regexp.MustCompile(` (moved|switched|relocated|cloned|returned|parked) `)

// hasStray reports whether a component was not where the project has it.
func (h *history) hasStray(sight testkit.Fingerprint) bool {
	if h.form == submodules {
		return hasStraySubmodule(sight)
	}
	var search func(base string) bool
	search = func(base string) bool {
		return slices.ContainsFunc(h.projectIn(path.Join(workspaceDir, base)), func(e entry) bool {
			dir := path.Join(base, e.path)
			return !strings.HasPrefix(sight[dir+"/.git HEAD"], e.pin+" ") || search(dir)
		})
	}
	return search("")
}

func (h *history) unstash(verb string) {
	if h.stash("stash"); h.chance(2) {
		h.playPull()
	}
	h.userActs(h.random.IntN(2))
	h.operate("stash", verb)
}

func (h *history) playStashPop()   { h.unstash("pop") }
func (h *history) playStashApply() { h.unstash("apply") }
func (h *history) playStashDrop()  { h.unstash("drop") }

// commitEverything leaves the trees clean, as the commands that stop ask.
func (h *history) commitEverything() {
	h.editLine(h.dirOf(h.someEntry()))
	h.tell("# a line is edited")
	h.commit("--include-untracked")
}

// workOnTopic gives a topic commits, and main news that may conflict with them.
func (h *history) workOnTopic() {
	if h.topic() == "" {
		h.operate("switch", "--create", h.newName("topic"))
	}
	for range 1 + h.random.IntN(2) {
		h.commitEverything()
	}
	if h.chance(2) {
		h.run("publish")
	}
	h.advanceProject()
	if h.chance(2) {
		h.conflictUpstream()
	}
}

// conflictUpstream rewrites every line that a user can have edited in one component.
func (h *history) conflictUpstream() {
	root := h.server.EmptyUpstream(rootName)
	entries := h.projectAt(root.Dir, "main")
	for i, e := range entries {
		if upstream := h.upstreamOf(e); upstream != nil && !h.chance(4) {
			entries[i].pin = upstream.Commit(testkit.Files{longFile: strings.ReplaceAll(longText(), "line", h.newName("line"))})
		}
	}
	files := h.pinFiles(entries)
	files["news"] = h.newName("upstream") + "\n"
	root.Commit(files)
	h.tell("# upstream, the libraries' long files are rewritten")
}

// seeThrough runs a command that may stop, and then settles each stop or gives up.
func (h *history) seeThrough(args ...string) {
	h.wandered = true
	first := h.run(args...)
	last, isUntouched := first, !first.disturbed
	for last.hasStopped() {
		h.tally.add(stopped, true)
		if h.chance(3) || !h.settleConflicts() {
			aborted := h.run(args[0], "--abort")
			if aborted.Expect(0); isUntouched {
				expectSame(h.t, "--abort gives back the state before", first.before.sight, aborted.after.sight)
			}
			return
		}
		if last = h.run(args[0], "--continue"); !last.done && !last.hasStopped() {
			h.run(args[0], "--abort").Expect(0)
			return
		}
		isUntouched = isUntouched && !last.disturbed
		h.tally.add(continued, last.done)
	}
	last.before, last.disturbed = first.before, !isUntouched
	if last.done {
		h.perhapsUndo(commandOf(args), last)
	}
}

func (o outcome) hasStopped() bool {
	return strings.Contains(o.Stderr, " has stopped") || strings.Contains(o.Stderr, ", and is kept")
}

// settleConflicts keeps both sides of each conflict. It reports false for one that takes more than that.
func (h *history) settleConflicts() bool {
	markers := regexp.MustCompile(`(?m)^(<{7}|={7}|>{7}).*\n`)
	for _, t := range append(h.trees(), tree{h.box.Path(workspaceDir), gitSystem{}}) {
		if t.system != (gitSystem{}) || !strings.HasPrefix(t.dir, h.box.Path(workspaceDir)) {
			continue
		}
		for name := range strings.FieldsSeq(h.box.Run(t.dir, "git", "diff", "--name-only", "--diff-filter=U").Stdout) {
			text := h.textOf(t.dir, name)
			if strings.HasPrefix(name, ".") || !markers.MatchString(text) {
				return false
			}
			h.box.Write(filepath.Join(t.dir, name), markers.ReplaceAllString(text, ""))
			h.git(t.dir, "add", "--", name)
		}
	}
	return true
}

func (h *history) playRebase() {
	h.workOnTopic()
	h.seeThrough("rebase")
	if h.chance(2) {
		h.run("publish", "--force-with-lease")
	}
}

func (h *history) playMerge() {
	h.workOnTopic()
	if topic := h.topic(); topic != "" && h.chance(2) && h.operate("switch", "main").done {
		h.operate("pull")
		h.seeThrough("merge", topic)
		h.run("publish")
	} else {
		h.seeThrough("merge", "origin/main")
	}
}

func (h *history) playRevert() {
	h.commitEverything()
	h.commitEverything()
	h.seeThrough(words("revert --no-edit", h.oneOf("HEAD", "HEAD~"))...)
}

func (h *history) playCherryPick() {
	h.workOnTopic()
	if topic := h.topic(); topic != "" && h.operate("switch", "--create", h.newName("release"), "--from", pick(h, []string{"main", "origin/main"})).done {
		h.seeThrough("cherry-pick", topic)
	}
}

func (h *history) playBranch() {
	h.workOnTopic()
	topic := h.topic()
	if h.run("publish"); topic != "" {
		h.finishTopic(topic)
	}
	h.tally.add(topicDeleted, h.operate(words("branch", h.oneOf("--prune", "--prune", "--delete "+cmp.Or(topic, "main")))...).changed())
}

func (h *history) playRemoteAdd() {
	h.operate("remote", "add", "fork", "file://"+h.box.Path(givenDir, "{COMPONENT}.git"))
}

func (h *history) playRemoteRemove() {
	h.playRemoteAdd()
	h.operate("remote", "remove", "fork")
}

func (h *history) addWorktree() (dir string, isThere bool) {
	dir, h.hasWorktree = h.givenPlace(), true
	if !h.operate(words("worktree add "+dir, h.oneOf("", "--detach", "origin/main"))...).done {
		return dir, false
	}
	h.checkComponents(h.projectIn(dir), dir, false)
	return dir, true
}

func (h *history) playWorktreeAdd() { h.addWorktree() }

func (h *history) playWorktreeRemove() {
	dir, isThere := h.addWorktree()
	if entries := h.projectIn(dir); isThere && len(entries) > 0 && !h.chance(4) {
		e := pick(h, entries)
		if inside := filepath.Join(dir, e.path); h.box.Exists(inside) {
			h.actIn(tree{inside, h.libraryOf(e).system})
		}
	}
	if h.operate(words("worktree remove "+dir, h.oneOf("", "", "--force"))...).done && h.chance(2) {
		h.run("gc", "--days=0")
	}
}
