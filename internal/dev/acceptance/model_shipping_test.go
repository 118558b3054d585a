package acceptance

import "fmt"

func (h *history) playTag() {
	name := h.newName("shipped")
	if !h.operate(words("tag "+name, h.oneOf("", "--all", "--all", "--all"), h.oneOf("", "--message=Shipped"))...).done {
		return
	}
	h.run("describe", "--dirty")
	if h.chance(2) {
		h.run("publish", "--tags")
	} else if h.chance(2) {
		h.operate("tag", "-d", name, "--all")
	}
}

func (h *history) playArchive() {
	file := h.box.Path(h.newName("sources") + pick(h, []string{".tar", ".tgz", ".zip"}))
	h.run("archive", pick(h, []string{"HEAD", "origin/main"}), "-o", file)
}

func (h *history) playMirror() {
	h.run("mirror", h.givenPlace(), pick(h, []string{"HEAD", "origin/main"}))
}

// playRelease mostly has the user commit everything first, as a release asks.
func (h *history) playRelease() {
	if !h.chance(5) {
		h.editLine(h.dirOf(h.someEntry()))
		for _, t := range append(h.trees(), tree{h.box.Path(workspaceDir), gitSystem{}}) {
			if t.system == (gitSystem{}) {
				h.git(t.dir, "add", "--all")
			}
		}
		if h.commit("--all") && h.chance(2) {
			h.run("publish")
		}
	}
	h.run("release", fmt.Sprintf("2.%d.0", h.clock))
}
