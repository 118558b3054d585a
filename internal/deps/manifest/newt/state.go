package newt

import (
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// StatePath is the file in which newt records what is installed.
const StatePath = "project.state"

// A State maps the name of each repository to its version.
type State map[string]string

// ParseState reads a project.state.
func ParseState(file string, data []byte) (State, error) {
	lines, err := manifest.SplitLines(file, data)
	if err != nil {
		return nil, err
	}
	state := State{}
	for number := 1; number <= lines.Count(); number++ {
		if lines.IsBlank(number) {
			continue
		}
		name, installed, _ := strings.Cut(lines.Text(number), ",")
		if name, installed = strings.TrimSpace(name), strings.TrimSpace(installed); name == "" || installed == "" {
			return nil, &meta.Problem{
				At:    meta.Position{File: file, Line: number},
				Cause: vet.Quote(lines.Text(number)) + ` is not "name,version"`,
				Fix:   "fix the line, or delete the file to choose the versions afresh",
			}
		}
		state[name] = installed
	}
	return state, nil
}

// Bytes returns the file, sorted by name.
func (s State) Bytes() []byte {
	text := []byte{}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		text = append(text, name+","+s[name]+"\n"...)
	}
	return text
}
