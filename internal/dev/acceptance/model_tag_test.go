package acceptance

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
