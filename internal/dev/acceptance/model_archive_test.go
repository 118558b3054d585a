package acceptance

func (h *history) playArchive() {
	file := h.box.Path(h.newName("sources") + pick(h, []string{".tar", ".tgz", ".zip"}))
	h.run("archive", pick(h, []string{"HEAD", "origin/main"}), "-o", file)
}
