package ryppl

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

const requiresDist = "requires-dist"

// Kind is the manifest.Kind of METADATA.
type Kind struct{}

// Path returns where METADATA lies.
func (Kind) Path() string { return ".ryppl/METADATA" }

// Place returns where dependencies go.
func (Kind) Place() string { return "deps" }

// ParseAsk reads a constraint in either spelling.
func (Kind) ParseAsk(text string) (manifest.Ask, error) { return manifest.ParseRange(text) }

// A header is a field and its continuation lines.
type header struct {
	key, value  string
	first, last int
}

// readHeaders reads to the end, or to the text that follows a blank line. People leave blank lines
// between headers too, so one that is followed by a Requires-Dist line ends nothing.
func readHeaders(file string, lines *manifest.Lines) ([]header, error) {
	var headers []header
	inBody := false
	for number := 1; number <= lines.Count(); number++ {
		text := lines.Text(number)
		key, value, hasColon := strings.Cut(text, ":")
		key = strings.ToLower(strings.TrimSpace(key))
		switch {
		case lines.IsBlank(number):
			inBody = len(headers) > 0
		case strings.HasPrefix(text, "#"):
		case inBody && (lines.Indent(number) != "" || !slices.Contains([]string{requiresDist, "name", "version"}, key) || key != requiresDist && has(headers, key)):
		case lines.Indent(number) != "" && len(headers) > 0 && (key != requiresDist || headers[len(headers)-1].key == "description"):
			last := &headers[len(headers)-1]
			last.value, last.last = strings.TrimSpace(last.value+" "+strings.TrimSpace(text)), number
		case !hasColon || key == "" || strings.ContainsAny(key, " \t"):
			at := meta.Position{File: file, Line: number}
			return nil, &meta.Problem{At: at, Cause: vet.Quote(text) + " is not a header", Fix: `write "Key: value", and indent a line that continues one`}
		default:
			headers, inBody = append(headers, header{key, strings.TrimSpace(value), number, number}), false
		}
	}
	return headers, nil
}

func has(headers []header, key string) bool {
	return slices.ContainsFunc(headers, func(h header) bool { return h.key == key })
}

func open(file string, data []byte) (*manifest.Lines, []header, error) {
	lines, err := manifest.SplitLines(file, data)
	if err != nil {
		return nil, nil, err
	}
	headers, err := readHeaders(file, lines)
	return lines, headers, err
}

// Parse reads a METADATA file.
func (Kind) Parse(file string, data []byte) (*manifest.Manifest, error) {
	_, headers, err := open(file, data)
	if err != nil {
		return nil, err
	}
	m := &manifest.Manifest{}
	for _, h := range headers {
		switch h.key {
		case "name":
			m.Name = h.value
		case "version":
			m.Version = h.value
		case requiresDist:
			r, err := parseRequirement(h.value, meta.Position{File: file, Line: h.first})
			if err != nil {
				return nil, err
			}
			m.Requirements = append(m.Requirements, r)
		}
	}
	return m, nil
}

// split cuts "libX (>=1.0); marker" and "libX:2.0-2.5" into their parts.
func split(value string) (name, constraint, marker string) {
	value, marker, _ = strings.Cut(value, ";")
	end := strings.IndexAny(value+" ", " \t(:"+version.Signs)
	constraint = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(value[end:]), ":"))
	if strings.HasPrefix(constraint, "(") && strings.HasSuffix(constraint, ")") {
		constraint = strings.TrimSpace(constraint[1 : len(constraint)-1])
	}
	return value[:end], constraint, strings.TrimSpace(marker)
}

// parseRequirement passes over the marker: every machine gets the same solution.
func parseRequirement(value string, at meta.Position) (manifest.Requirement, error) {
	name, constraint, _ := split(value)
	ask, err := manifest.ParseRange(constraint)
	if err != nil {
		return manifest.Requirement{}, at.Errorf("%v", err)
	}
	r := manifest.Requirement{Name: name, Ask: ask, At: at}
	return r, r.Check()
}

func (h header) requires(name string) bool {
	required, _, _ := split(h.value)
	return h.key == requiresDist && manifest.Key(required) == manifest.Key(name)
}

func spell(r manifest.Requirement) string {
	switch {
	case r.Text == "" || r.Text == "*":
		return "Requires-Dist: " + r.Name
	case strings.HasPrefix(r.Text, "("):
		return "Requires-Dist: " + r.Name + " " + r.Text
	case strings.ContainsAny(r.Text, version.Signs):
		return "Requires-Dist: " + r.Name + " (" + r.Text + ")"
	default:
		return "Requires-Dist: " + r.Name + ":" + r.Text
	}
}

// Require replaces the lines that ask for the name, keeping their markers, or adds one below the others.
func (Kind) Require(file string, data []byte, r manifest.Requirement) ([]byte, error) {
	lines, headers, err := open(file, data)
	if err != nil {
		return nil, err
	}
	replaced := false
	for _, h := range slices.Backward(headers) {
		if !h.requires(r.Name) {
			continue
		}
		text := spell(r)
		if _, _, marker := split(h.value); marker != "" {
			text += "; " + marker
		}
		lines.Set(h.first, text)
		lines.Delete(h.first+1, h.last)
		replaced = true
	}
	if !replaced {
		lines.InsertAfter(placeForRequirement(headers), spell(r))
	}
	return lines.Bytes(), nil
}

func placeForRequirement(headers []header) (after int) {
	for _, h := range slices.Backward(headers) {
		if h.key == requiresDist {
			return h.last
		}
		after = max(after, h.last)
	}
	return after
}

// Drop takes out each line that asks for the name.
func (Kind) Drop(file string, data []byte, name string) ([]byte, error) {
	lines, headers, err := open(file, data)
	if err != nil {
		return nil, err
	}
	for _, h := range slices.Backward(headers) {
		if h.requires(name) {
			lines.Delete(h.first, h.last)
		}
	}
	return lines.Bytes(), nil
}
