package git

// HideForeign keeps another tool's directories, at the top of the tree, out of git status and git add.
func (r *Repository) HideForeign(names []string) error {
	patterns := make([]string, len(names))
	for i, name := range names {
		patterns[i] = "/" + escapePattern(name) + "/"
	}
	return replaceBlock(r.shared("info/exclude"), "another tool's files", patterns)
}
