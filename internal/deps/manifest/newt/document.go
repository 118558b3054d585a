package newt

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

const defaultIndent = "    "

// A document is a YAML file under edit. Its nodes know the lines as they were when it was opened,
// so it takes one edit, or several from the bottom up.
type document struct {
	*manifest.Lines
	root yamlfile.Node
}

func open(file string, data []byte) (document, error) {
	lines, err := manifest.SplitLines(file, data)
	if err != nil {
		return document{}, err
	}
	// YAML counts these as line ends too, so its numbers for the lines below would not be those of Lines.
	for number, line := range textfile.Lines(string(data)) {
		if strings.ContainsAny(strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r"), "\r\u0085\u2028\u2029") {
			return document{}, cannotEdit(meta.Position{File: file, Line: number}, "take out the unusual line break in it")
		}
	}
	root, err := parseYAML(file, data)
	return document{lines, root}, err
}

// end returns the last line of the indented block below a key.
func (d document) end(key yamlfile.Node) int {
	last := key.At.Line
	for number := last + 1; number <= d.Count(); number++ {
		if d.IsBlank(number) || strings.HasPrefix(strings.TrimSpace(d.Text(number)), "#") {
			continue
		}
		if len(d.Indent(number)) <= len(d.Indent(key.At.Line)) {
			break
		}
		last = number
	}
	return last
}

// isItem reports whether a node has a "- " line to itself.
func (d document) isItem(n yamlfile.Node) bool {
	return strings.HasPrefix(strings.TrimSpace(d.Text(n.At.Line)), "- ")
}

func cannotEdit(at meta.Position, fix string) error {
	return &meta.Problem{At: at, Cause: "this line is not in a form that can be edited safely", Fix: fix}
}
