package acceptance

func (h *history) playMirror() {
	h.run("mirror", h.givenPlace(), []string{"HEAD", "origin/main"}[h.random.IntN(2)])
}
