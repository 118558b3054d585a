package acceptance

// playTrust gives a component a step that calls us again, so that the commands after it run one too.
func (h *history) playTrust() {
	h.operate("override", h.someEntry().name, "setup-command=git scmproj list >/dev/null || true")
	h.run(words("trust", h.oneOf("", "--yes", "--revoke"))...)
}
