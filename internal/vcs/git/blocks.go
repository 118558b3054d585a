package git

import (
	"bytes"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// This file edits our marked blocks of lines in files that are otherwise the user's, such as info/exclude.

const beginMark, endMark = "# begin git-scmproj: ", "# end git-scmproj: "

// replaceBlock makes lines the marked block of that name in file, and keeps every other byte. With
// no lines the block is removed. It writes only if that changes anything.
func replaceBlock(file, name string, lines []string) error {
	return files.Update(file, 0o666, func(data []byte) ([]byte, error) { return withBlock(data, name, lines), nil })
}

func withBlock(data []byte, name string, lines []string) []byte {
	begin, end := beginMark+name, endMark+name
	var block []string
	if len(lines) > 0 {
		block = []string{begin + "\n" + string(joinLines(lines)) + end + "\n"}
	}
	all := slices.Collect(strings.Lines(string(data)))
	first, last := len(all), -1
	for i, line := range all {
		if line = strings.TrimSpace(line); line == begin && last < 0 {
			first = i
		} else if line == end && first < i && last < 0 {
			last = i
		}
	}
	if last < 0 {
		first, last = len(all), len(all)-1
		if len(block) > 0 && len(data) > 0 && data[len(data)-1] != '\n' {
			block[0] = "\n" + block[0]
		}
	}
	return []byte(strings.Join(slices.Replace(all, first, last+1, block...), ""))
}

// withoutBlocks returns a file's text with none of our blocks, and no blanks around it.
func withoutBlocks(data []byte) []byte {
	for line := range strings.Lines(string(data)) {
		if name, begins := strings.CutPrefix(strings.TrimSpace(line), beginMark); begins {
			data = withBlock(data, name, nil)
		}
	}
	return bytes.TrimSpace(data)
}
