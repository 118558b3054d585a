package newt

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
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
