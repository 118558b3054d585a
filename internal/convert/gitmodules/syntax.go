package gitmodules

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/meta"
)

// A variable is one setting. Its section and key are in lower case.
type variable struct {
	section, subsection, key, value string
	at, sectionAt                   meta.Position
}

func scan(file convert.File) ([]variable, error) {
	text, err := textfile.Decode(file.Name, file.Data)
	if err != nil {
		return nil, err
	}
	at := func(line int) meta.Position { return meta.Position{File: file.Name, Line: line} }
	entries, fault := gitconfig.Locate(strings.ReplaceAll(text, textfile.Newline(text), "\n"))
	if fault != nil {
		return nil, &meta.Problem{At: at(fault.Line), Cause: diagnose(fault.Text)}
	}
	variables := make([]variable, len(entries))
	for i, entry := range entries {
		dot := strings.LastIndexByte(entry.Key, '.')
		section, subsection, _ := strings.Cut(entry.Key[:dot], ".")
		variables[i] = variable{section, subsection, entry.Key[dot+1:], entry.Value, at(entry.Line), at(entry.SectionLine)}
	}
	return variables, nil
}

// diagnose says what is most likely wrong with a line that git would not read.
func diagnose(line string) string {
	unescaped := strings.NewReplacer(`\\`, "", `\"`, "").Replace(line)
	switch {
	case textfile.IsConflictMarker(line):
		return "the file has a merge conflict; resolve it first"
	case line[0] == '[':
		return `a section must begin as [submodule "NAME"]`
	case strings.Count(unescaped, `"`)%2 == 1:
		return "a quote is not closed"
	case strings.Contains(unescaped, `\`):
		return `git reads a backslash as an escape here: write / or \\ instead`
	default:
		return `expected KEY = VALUE, below a [submodule "NAME"]`
	}
}
