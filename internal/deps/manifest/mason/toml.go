package mason

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/meta"
)

// A document is a TOML file as a flat list, so that every value knows its line and its bytes.
type document struct {
	file    string
	entries []entry
}

// An entry is a table's header or a key with its value. The keys of an inline table are entries too.
type entry struct {
	path     []string
	isHeader bool
	isInline bool
	kind     unstable.Kind
	// texts holds a string, or those of an array.
	texts []string
	// raw is "key = value" as written, and rawValue the part after the "=".
	raw, rawValue string
	first, last   int
}

func parseTOML(file string, data []byte) (*document, error) {
	text, err := textfile.Decode(file, data)
	if err != nil {
		return nil, err
	}
	// The parser below checks only the syntax, and would let a key be given twice.
	if err := toml.Unmarshal([]byte(text), &struct{}{}); err != nil {
		at := meta.Position{File: file}
		if located, ok := errors.AsType[*toml.DecodeError](err); ok {
			at.Line, _ = located.Position()
		}
		return nil, at.Errorf("%s", cause(err, text, at.Line))
	}
	r := reader{document: &document{file: file}, text: text, line: 1}
	r.parser.Reset([]byte(text))
	var table []string
	for r.parser.NextExpression() {
		if node := r.parser.Expression(); node.Kind == unstable.KeyValue {
			r.addValue(table, node, false)
		} else {
			table = r.keyOf(node)
			r.entries = append(r.entries, entry{path: table, isHeader: true, first: r.line, last: r.line})
		}
	}
	return r.document, r.parser.Error()
}

// cause names a conflict marker, and a character from a web page, of which the parser shows only one byte.
func cause(err error, text string, number int) string {
	for at, line := range textfile.Lines(text) {
		if line, _, _ = strings.Cut(line, "#"); at != number {
			continue
		}
		if textfile.IsConflictMarker(line) {
			return "the line is the marker of a merge conflict"
		}
		if strings.Contains(line, "\u00a0") {
			return "the line holds a no-break space; type a plain one"
		}
		if strings.ContainsAny(line, "‘’“”") {
			return "the line holds curly quotes; type straight ones"
		}
	}
	return strings.TrimPrefix(err.Error(), "toml: ")
}

type reader struct {
	*document
	parser unstable.Parser
	text   string
	// offset and line are where the last part of the last key starts, and keyEnd is where it ends.
	offset, line, keyEnd int
}

func (r *reader) keyOf(node *unstable.Node) (key []string) {
	for parts := node.Key(); parts.Next(); {
		key = append(key, string(parts.Node().Data))
		offset := int(parts.Node().Raw.Offset)
		r.offset, r.line = offset, r.line+strings.Count(r.text[r.offset:offset], "\n")
		r.keyEnd = offset + int(parts.Node().Raw.Length)
	}
	return key
}

func (r *reader) addValue(table []string, node *unstable.Node, isInline bool) {
	value := node.Value()
	e := entry{path: slices.Concat(table, r.keyOf(node)), isInline: isInline, kind: value.Kind, raw: string(r.parser.Raw(node.Raw))}
	// A key in quotes may hold a "=" of its own.
	e.rawValue = strings.TrimLeft(r.text[r.keyEnd:node.Raw.Offset+node.Raw.Length], " \t=")
	e.first, e.last = r.line, r.line+strings.Count(e.raw, "\n")
	if value.Kind == unstable.String {
		e.texts = []string{string(value.Data)}
	}
	for items := value.Children(); value.Kind == unstable.Array && items.Next(); {
		if items.Node().Kind == unstable.String {
			e.texts = append(e.texts, string(items.Node().Data))
		}
	}
	r.entries = append(r.entries, e)
	for items := value.Children(); value.Kind == unstable.InlineTable && items.Next(); {
		r.addValue(e.path, items.Node(), true)
	}
}

func (d *document) at(e entry) meta.Position { return meta.Position{File: d.file, Line: e.first} }

func (d *document) get(path ...string) (entry, bool) {
	at := slices.IndexFunc(d.entries, func(e entry) bool { return slices.Equal(e.path, path) })
	if at < 0 {
		return entry{}, false
	}
	return d.entries[at], true
}

// text returns the string at a path, or "" if there is nothing there.
func (d *document) text(path ...string) (string, error) {
	e, ok := d.get(path...)
	if !ok {
		return "", nil
	}
	if e.kind != unstable.String {
		return "", d.at(e).Errorf("%s must be text in quotes", path[len(path)-1])
	}
	return e.texts[0], nil
}

// under returns the entries at a path and below it.
func (d *document) under(path ...string) (found []entry) {
	for _, e := range d.entries {
		if len(e.path) >= len(path) && slices.Equal(e.path[:len(path)], path) {
			found = append(found, e)
		}
	}
	return found
}

// keysOf returns the keys of a top-level table, and none of the tables below it. Each comes once, even from an
// array of tables.
func (d *document) keysOf(table string) []entry {
	keys := slices.DeleteFunc(d.under(table), func(e entry) bool { return e.isHeader || len(e.path) != 2 })
	return lookup.Distinct(keys, func(e entry) string { return e.path[1] })
}

// quote writes a TOML string.
func quote(text string) string {
	var quoted strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case r < ' ' || r == 0x7f:
			fmt.Fprintf(&quoted, `\u%04X`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}

// key writes a TOML key.
func key(name string) string {
	const bare = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"
	if name != "" && strings.Trim(name, bare) == "" {
		return name
	}
	return quote(name)
}
