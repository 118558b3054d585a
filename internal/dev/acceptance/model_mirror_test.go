package acceptance

func (h *history) playMirror() {
	h.run(words("mirror", h.givenPlace(), h.oneOf("", "origin/main"))...)
}
