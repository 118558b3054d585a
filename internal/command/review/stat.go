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
		if path, isHeader := headerPath(line); isHeader {
			inHunks = false
			// A file that changes its type has two parts.
			if len(files) == 0 || files[len(files)-1].Path != path {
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

// headerPath reads the line that starts a file. With no renames the halves are equally long, spaces or not.
func headerPath(line []byte) (path string, isHeader bool) {
	// No line of a hunk, or of binary data, can start like this.
	names, isHeader := bytes.CutPrefix(bytes.TrimSuffix(line, []byte("\n")), []byte("diff --git "))
	if !isHeader {
		return "", false
	}
	name := string(names[:len(names)/2])
	if unquoted, err := strconv.Unquote(name); err == nil {
		name = unquoted
	}
	return strings.TrimPrefix(name, "a/"), true
}
