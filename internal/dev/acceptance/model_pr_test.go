package acceptance

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/pr"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// onForge plays a command for which the server's repositories are those of a forge.
func (h *history) onForge(play func(...string) outcome, args ...string) outcome {
	if h.forge == nil {
		h.forge, h.forgeEnv = h.server.ServeForge()
	}
	h.server.Check(h.forge.Share(testkit.ForgeOwner, h.server.Path(testkit.RemoteDir)))
	h.tell("# the server is a forge")
	user, plain := h.user, h.box
	user.box = plain.With(h.forgeEnv...)
	defer func() { user.box = plain }()
	return play(args...)
}

func (h *history) playPRCreate() { h.propose() }

// propose commits on a topic and opens its pull requests. It returns the number of the root's, or 0.
func (h *history) propose() int {
	if h.topic() == "" && !h.operate("switch", "--create", h.newName("reviewed")).done {
		return 0
	}
	h.playCommit()
	o := h.onForge(h.run, words("pr create --json", h.oneOf("", "", "--force-with-lease"))...)
	if !o.done {
		return 0
	}
	var report pr.Report
	o.Decode(&report)
	for _, entry := range report.PullRequests {
		if entry.Path == "." {
			return entry.Number
		}
	}
	return 0
}

func (h *history) playPRCheckout() {
	number := 0
	h.asColleague(func() { number = h.propose() })
	if number != 0 {
		h.onForge(h.operate, "pr", "checkout", strconv.Itoa(number))
	}
}

// playPRMerge now and then lets the project move on first, so that the topic loses a race.
func (h *history) playPRMerge() {
	if h.propose() == 0 {
		return
	}
	if h.chance(3) {
		h.advanceProject()
	}
	o := h.onForge(h.run, words("pr merge", h.oneOf("", "--squash", "--rebase"))...)
	for dir, remote := range o.after.remotes {
		for _, p := range remote.piecesOf(mainRef) {
			delete(h.topicWork, p)
		}
		if was, is := o.before.remotes[dir].refs[mainRef], remote.refs[mainRef]; was != is {
			h.checkPinsLast(o, dir, was, is)
		}
	}
	if o.done && h.operate("switch", "main").done {
		h.operate("pull")
	}
}

// checkPinsLast asks that each pin which a main has moved is on a branch or tag that is no topic's.
func (h *history) checkPinsLast(o outcome, dir, was, is string) {
	before := h.projectAt(dir, was)
	for _, e := range h.projectAt(dir, is) {
		remote := h.remoteDir(e.url)
		if i := indexOf(before, e.name); o.after.remotes[remote] == nil || e.pin == "" || i >= 0 && before[i].pin == e.pin {
			continue
		}
		holders := strings.Fields(h.server.Git(remote, "for-each-ref", "--contains", e.pin, "--format=%(refname:short)", "refs/heads", "refs/tags"))
		if !slices.ContainsFunc(holders, func(name string) bool { return name != h.topic() }) {
			h.t.Fatalf("main of %s pins %s at %s, which is only on %q", path.Base(dir), e.name, e.pin, holders)
		}
	}
}
