package repoxml

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/meta"
)

const maxNesting = 32

// An element is an XML element that knows its line.
type element struct {
	name       string
	at         meta.Position
	attributes []xml.Attr
	children   []*element
	// included holds what the <include> elements above it hand down.
	included inheritance
}

type inheritance struct {
	// implied are the groups that repo makes up, which become no subsets.
	groups, implied []string
	revision        string
}

func (e *element) get(name string) string {
	for _, attribute := range e.attributes {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// require returns an error unless the element has all of these attributes.
func (e *element) require(names ...string) error {
	for _, name := range names {
		if e.get(name) == "" {
			return e.at.Errorf("<%s> needs the attribute %q", e.name, name)
		}
	}
	return nil
}

// flag reads a truth value, or returns fallback when there is none.
func (e *element) flag(name string, fallback bool) bool {
	switch strings.ToLower(e.get(name)) {
	case "true", "yes", "1":
		return true
	case "false", "no", "0":
		return false
	}
	return fallback
}

// groups returns the element's own groups and the inherited ones.
func (e *element) groups() []string {
	return slices.Concat(SplitGroups(e.get("groups")), e.included.groups)
}

// parse returns the <manifest> of a file. Entities that the file defines are never expanded.
func parse(file convert.File) (*element, error) {
	text, err := textfile.Decode(file.Name, file.Data)
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	// The text is known to be UTF-8, whatever it declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	document := &element{at: meta.Position{File: file.Name, Line: 1}}
	if err := document.readChildren(decoder, 0); !errors.Is(err, io.EOF) {
		return nil, err
	}
	switch roots := document.children; {
	case len(roots) == 0:
		return nil, document.at.Errorf("this is no repo manifest: it has no <manifest>")
	case roots[0].name != "manifest":
		return nil, roots[0].at.Errorf("this is no repo manifest: it has <%s> in place of <manifest>", roots[0].name)
	case len(roots) > 1:
		return nil, roots[1].at.Errorf("<%s> stands after the end of <manifest>", roots[1].name)
	default:
		return roots[0], nil
	}
}

// readChildren reads up to the element's end tag. At the end of the file it returns io.EOF.
func (e *element) readChildren(decoder *xml.Decoder, depth int) error {
	if depth > maxNesting {
		return e.at.Errorf("the elements nest deeper than the limit of %d levels", maxNesting)
	}
	for {
		at := e.at
		at.Line, _ = decoder.InputPos()
		token, err := decoder.Token()
		if err != nil {
			return syntaxProblem(at, err)
		}
		switch token := token.(type) {
		case xml.EndElement:
			return nil
		case xml.StartElement:
			child := &element{name: token.Name.Local, at: at, attributes: token.Attr}
			e.children = append(e.children, child)
			if err := child.checkAttributes(); err != nil {
				return err
			}
			if err := child.readChildren(decoder, depth+1); err != nil {
				return err
			}
		}
	}
}

// checkAttributes refuses a repeated attribute, which Go's decoder lets through.
func (e *element) checkAttributes() error {
	seen := make(map[xml.Name]bool, len(e.attributes))
	for _, attribute := range e.attributes {
		if seen[attribute.Name] {
			return e.at.Errorf("not valid XML: <%s> has the attribute %q twice", e.name, attribute.Name.Local)
		}
		seen[attribute.Name] = true
	}
	return nil
}

func syntaxProblem(at meta.Position, err error) error {
	if errors.Is(err, io.EOF) {
		return err
	}
	cause := strings.TrimPrefix(err.Error(), "xml: ")
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		at.Line, cause = syntax.Line, syntax.Msg
	}
	return at.Errorf("not valid XML: %s", cause)
}
