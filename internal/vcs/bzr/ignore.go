package bzr

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/meta"
)

// IgnoreFile is the versioned file, in a tree's root, of patterns that `brz add` passes over.
const IgnoreFile = ".bzrignore"

// IgnoreLocal returns the text of an IgnoreFile with a line for the local file, if it had none.
func IgnoreLocal(text string) string {
	for line := range strings.Lines(text) {
		if strings.TrimPrefix(strings.TrimSpace(line), "./") == meta.LocalPath {
			return text
		}
	}
	newline := textfile.Newline(text)
	return textfile.EndLine(text, newline) + "./" + meta.LocalPath + newline
}
