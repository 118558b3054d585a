package review

import (
	"bytes"
	"strconv"
	"strings"
)

// A FileStat counts the lines that a patch changes in one file.
type FileStat struct {
	Path    string `json:"path"`
	Added   int    `json:"added"`
	Removed int    `json:"removed"`
	Binary  bool   `json:"binary"`
}

// Stat counts the changes in a patch that Diff made.
func Stat(patch []byte) []FileStat {
	files := []FileStat{}
	inHunks := false
	for line := range bytes.Lines(patch) {
		// No line of a hunk, or of binary data, can start like this.
		if names, isHeader := bytes.CutPrefix(line, []byte("diff --git ")); isHeader {
			inHunks = false
			// A file that changes its type has two parts.
			if path := headerPath(string(names)); len(files) == 0 || files[len(files)-1].Path != path {
				files = append(files, FileStat{Path: path})
			}
		}
		if len(files) == 0 {
			continue
		}
		switch file := &files[len(files)-1]; {
		case inHunks && line[0] == '+':
			file.Added++
		case inHunks && line[0] == '-':
			file.Removed++
		case bytes.HasPrefix(line, []byte("@@ ")):
			inHunks = true
		case bytes.HasPrefix(line, []byte("Binary files ")), bytes.HasPrefix(line, []byte("GIT binary patch")):
			file.Binary = true
		}
	}
	return files
}

// headerPath reads "a/PATH b/PATH". With no renames the halves are equally long, spaces or not.
func headerPath(names string) string {
	names = strings.TrimSuffix(names, "\n")
	name := names[:len(names)/2]
	if unquoted, err := strconv.Unquote(name); err == nil {
		name = unquoted
	}
	return strings.TrimPrefix(name, "a/")
}
