package acceptance

import (
	"path"
)

// A sentPatch is one on the server, with the component that it is for.
type sentPatch struct {
	component entry
	name      string
}

// args are for a command that takes a component and a patch.
func (p sentPatch) args(command string, more ...[]string) []string {
	return words("patch "+command+" "+p.component.name+" "+p.name, more...)
}

func (h *history) sendPatch() sentPatch {
	p := sentPatch{h.someEntry(), h.newName("fix")}
	if dir := h.dirOf(p.component); h.box.GitDirs(dir) != nil {
		for range 1 + h.random.IntN(2) {
			h.act(dir, commitAction)
		}
	}
	h.wandered = true
	h.run(words("patch send --name "+p.name+" "+p.component.name, h.oneOf("", "", "HEAD"))...)
	return p
}

// somePatch has one of the users send a patch if the server has none.
func (h *history) somePatch() (p sentPatch) {
	h.wandered = true
	var sent []sentPatch
	remotes := h.readRemotes()
	for _, e := range h.project() {
		if remote := remotes[h.remoteDir(e.url)]; remote != nil {
			for _, name := range remote.named("refs/heads/patch/") {
				sent = append(sent, sentPatch{e, path.Base(name)})
			}
		}
	}
	switch {
	case len(sent) > 0:
		p = pick(h, sent)
	case h.chance(3):
		p = h.sendPatch()
	default:
		h.asColleague(func() { p = h.sendPatch() })
	}
	return p
}

func (h *history) playPatchSend() { h.sendPatch() }

func (h *history) playPatchInbox() {
	h.somePatch()
	h.run(words("patch inbox", h.oneOf("", "--all", "--clear"))...)
}

// playPatchCheckout may send a follow-up.
func (h *history) playPatchCheckout() {
	if p := h.somePatch(); h.operate(p.args("checkout")...).done && h.chance(2) {
		h.act(h.dirOf(p.component), commitAction)
		h.run("patch", "send", p.component.name)
	}
}

func (h *history) playPatchTry() {
	h.operate(h.somePatch().args("try", h.oneOf("--test=true", "--test=true", "--test=false"),
		h.oneOf("", "--in-place"), h.oneOf("", "--keep", "--keep"), h.oneOf("", "--report"))...)
}

func (h *history) playPatchCheck() { h.run(h.somePatch().args("check", h.oneOf("", "--test=true"))...) }

func (h *history) playPatchRequest() {
	h.run(h.somePatch().args("request", []string{"--to", addressOf(h.colleague.name)})...)
}

func (h *history) releasePatch(p sentPatch) {
	h.run(p.args("release", words("--to main"), h.oneOf("", "--squash", "--rebase"))...)
}

func (h *history) playPatchRelease() { h.releasePatch(h.somePatch()) }

func (h *history) playPatchSwitch() {
	p := h.sendPatch()
	if h.chance(2) {
		h.releasePatch(p)
	} else {
		h.land("patch/" + p.name)
	}
	h.userActs(h.random.IntN(3))
	h.operate("patch", "switch", p.component.name)
}

func (h *history) playPatchForget() { h.run(h.sendPatch().args("forget")...) }

func (h *history) subscribe() entry {
	e := h.someEntry()
	h.wandered = true
	h.operate(words("subscribe "+e.name+" main", h.oneOf("", "--test=true", "--test=true --in-place", "--auto-switch"))...)
	return e
}

func (h *history) playSubscribe() { h.subscribe() }

func (h *history) playUnsubscribe() { h.operate("unsubscribe", h.subscribe().name) }

func (h *history) playPatchSync() {
	h.advanceLibraries([]entry{h.subscribe()})
	h.userActs(h.random.IntN(3))
	h.operate("patch", "sync")
}

// playPatchCarry keeps a commit as a patch, and then mostly takes it to a new release.
func (h *history) playPatchCarry() {
	e := h.someEntry()
	h.act(h.dirOf(e), commitAction)
	if !h.operate("patch", "carry", e.name).done || !h.commit() || h.chance(3) {
		return
	}
	h.advanceLibraries(h.project())
	h.operate("update", e.name)
}
