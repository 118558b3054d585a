package acceptance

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
