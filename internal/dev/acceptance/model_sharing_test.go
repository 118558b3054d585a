package acceptance

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// The few names make a topic meet the colleague's, and the branches of one that has landed.
var topicNames = []string{"topic-x", "topic-y"}

// topic is the root's branch, or "" on main. It is read from the file, as it is asked for each piece of work.
func (h *history) topic() string {
	if branch, isOnOne := strings.CutPrefix(h.textOf(workspaceDir, ".git/HEAD"), "ref: refs/heads/"); isOnOne && branch != "main\n" {
		return strings.TrimSpace(branch)
	}
	return ""
}

func (h *history) playCommit() {
	for range 1 + h.random.IntN(2) {
		dir := h.dirOf(h.someEntry())
		if inner := h.projectIn(dir); len(inner) > 0 && h.chance(2) {
			dir = filepath.Join(dir, pick(h, inner).path)
		}
		h.act(dir, userAction{"edit a line", func(h *history, dir string) { h.editLine(dir) }})
	}
	h.commit(h.oneOf("--all", "--all", "--all", "", "--all "+h.someEntry().name)...)
}

func (h *history) commit(flags ...string) bool {
	args := words("commit --message Work", flags)
	o := h.run(args...)
	if h.topic() != "" {
		h.noteTopicWork(o)
	}
	return !h.perhapsUndo(commandOf(args), o) && o.done
}

// noteTopicWork takes what a commit on a topic has committed, which no component's main may hold, and what
// the user has committed since the topic began and it has pinned.
func (h *history) noteTopicWork(o outcome) {
	pins := h.textOf(workspaceDir, testkit.SnapshotFile)
	if h.form == submodules {
		pins = h.box.Index(workspaceDir)
	}
	for _, t := range h.trees() {
		r := h.repositoryAt(t.dir)
		for _, p := range r.piecesOf("HEAD") {
			switch was := o.before.work[p]; {
			case was == staged, was == uncommitted:
				h.topicWork[p] = true
				if slices.Contains(r.piecesOf(mainRef), p) {
					h.t.Fatalf("%q is for a topic, and was committed on main in %s", p, t.dir)
				}
			case was == committed && o.done && h.origins[p].topic == h.topic() && strings.Contains(pins, r.refs["HEAD"]):
				h.topicWork[p] = true
			}
		}
	}
}

func (h *history) playPublish() {
	if !h.chance(5) {
		h.playCommit()
	}
	if !h.run(words("publish", h.oneOf("", "", "", "--force-with-lease"))...).done && h.chance(2) && h.operate("pull").done {
		h.run("publish")
	}
}

// playPull first gives the server news, and perhaps the user commits that have to be joined with them.
func (h *history) playPull() {
	if h.form == metaFiles && h.chance(3) {
		h.asColleague(func() {
			if h.chance(4) {
				h.reshapeProject()
				h.checkout()
			}
			h.playPublish()
		})
	} else {
		h.advanceProject()
	}
	if h.chance(3) || h.form == submodules && h.chance(2) {
		h.playCommit()
	}
	h.operate(words("pull", h.oneOf("", "", "", "", "--keep", "--keep-going"))...)
}

// pullByGit leaves no conflict behind.
func (h *history) pullByGit() {
	if !h.git(workspaceDir, "pull", "--quiet", "--no-rebase", "--no-edit", "--no-autostash") {
		h.git(workspaceDir, "merge", "--abort")
	}
}

func (h *history) playUpdate() {
	h.advanceLibraries(h.project())
	h.operate(words("update", h.oneOf("", "", h.someEntry().name, "--keep", "--keep-going", "--landed"))...)
}

// playSwitch goes to a branch, or takes a topic some way from its start to its landing.
func (h *history) playSwitch() {
	if topic := h.topic(); topic != "" && h.chance(2) {
		h.finishTopic(topic)
		return
	}
	topic := pick(h, topicNames)
	if h.chance(2) {
		h.git(workspaceDir, "fetch", "--quiet")
	}
	root := h.repositoryAt(workspaceDir)
	switch {
	case root.refs["refs/heads/"+topic] != "" || root.refs["refs/remotes/origin/"+topic] != "":
		h.operate(words("switch", h.oneOf(topic, topic, "main"), h.oneOf("", "", "--force"))...)
	case h.chance(4):
		h.git(workspaceDir, "switch", "--quiet", "--create", topic)
	default:
		h.operate(words("switch --create "+topic, h.oneOf("", h.someEntry().name))...)
	}
	if !h.chance(4) {
		h.userActs(h.random.IntN(2))
		h.playPublish()
	}
	if topic := h.topic(); topic != "" && h.chance(2) {
		h.finishTopic(topic)
	}
}

func (h *history) finishTopic(topic string) {
	if !h.chance(4) {
		h.land(topic)
	}
	if h.operate("switch", "main").done && h.operate("pull").done && h.chance(2) {
		h.operate("update", "--landed")
		h.playPublish()
	}
}

// playHook calls it as git would after a pull.
func (h *history) playHook() {
	h.advanceProject()
	h.pullByGit()
	h.run("hook", "post-merge", "0")
}

func (h *history) playMergeDriver() {
	var versions []string
	for _, name := range []string{"base", "this", "other"} {
		entries := h.project()
		if len(entries) > 0 {
			entries = movePin(h, entries, &entries[h.random.IntN(len(entries))])
		}
		versions = append(versions, h.box.Path(givenDir, name))
		h.box.Write(h.box.Path(givenDir, name), projectFiles(entries)[testkit.SnapshotFile])
	}
	h.tell("# three snapshots are in %s", givenDir)
	h.run(words("merge-driver", versions)...)
}
