package acceptance

func (h *history) playArchive() {
	h.run("archive", h.oneOf("HEAD", "origin/main"), "-o", h.box.Path(h.newName("sources")+h.oneOf(".tar", ".tgz", ".zip")))
}
