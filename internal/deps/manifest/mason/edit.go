package mason

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/meta"
)

func open(file string, data []byte) (*document, *manifest.Lines, error) {
	d, err := parseTOML(file, data)
	if err != nil {
		return nil, nil, err
	}
	lines, err := manifest.SplitLines(file, data)
	return d, lines, err
}

// Require sets the version of a dependency in its place, or adds it below the others.
func (k Kind) Require(file string, data []byte, r manifest.Requirement) ([]byte, error) {
	d, lines, err := open(file, data)
	if err != nil {
		return nil, err
	}
	value := quote(r.Text)
	if r.Style == manifest.Revision {
		if value, err = d.gitDependency(r); err != nil {
			return nil, err
		}
	}
	if old, ok := d.get(dependenciesTable, r.Name); ok && !old.isHeader && old.first == old.last {
		replaced := strings.TrimSuffix(old.raw, old.rawValue) + value
		lines.Set(old.first, strings.Replace(lines.Text(old.first), old.raw, replaced, 1))
		return lines.Bytes(), nil
	}
	if data, err = k.Drop(file, data, r.Name); err != nil {
		return nil, err
	}
	return addKey(file, data, dependenciesTable, key(r.Name)+" = "+value)
}

func (d *document) gitDependency(r manifest.Requirement) (string, error) {
	if r.URL == "" {
		r.URL, _ = d.text(dependenciesTable, r.Name, "git")
	}
	if r.URL == "" {
		return "", manifest.ErrNeedsURL
	}
	if r.Ref == manifest.DefaultRef {
		return "{ git = " + quote(r.URL) + " }", nil
	}
	return "{ git = " + quote(r.URL) + ", rev = " + quote(r.Ref) + " }", nil
}

// addKey puts a line at the end of a table, which it adds if need be.
func addKey(file string, data []byte, table, line string) ([]byte, error) {
	d, lines, err := open(file, data)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(d.entries, func(e entry) bool { return slices.Equal(e.path, []string{table}) })
	if at < 0 {
		lines.AppendBlock("["+table+"]", line)
		return lines.Bytes(), nil
	}
	if !d.entries[at].isHeader {
		return nil, notATable(d.at(d.entries[at]), table)
	}
	last := d.entries[at]
	for _, e := range d.entries[at+1:] {
		if e.isHeader {
			break
		}
		if !e.isInline {
			last = e
		}
	}
	lines.InsertAfter(last.last, lines.Indent(last.first)+line)
	return lines.Bytes(), nil
}

func notATable(at meta.Position, table string) error {
	return &meta.Problem{At: at, Cause: "an inline table cannot be edited safely", Fix: "write it as a table, under the header [" + table + "]"}
}

// Drop takes out the lines of a dependency.
func (Kind) Drop(file string, data []byte, name string) ([]byte, error) {
	return dropKey(file, data, dependenciesTable, name)
}

func dropKey(file string, data []byte, table, name string) ([]byte, error) {
	d, lines, err := open(file, data)
	if err != nil {
		return nil, err
	}
	for _, e := range slices.Backward(d.under(table, name)) {
		if e.isInline && len(e.path) == 2 {
			return nil, notATable(d.at(e), table)
		}
		if !e.isInline {
			lines.Delete(e.first, e.last)
		}
	}
	return lines.Bytes(), nil
}

// WithSource turns a Mason.toml into an entry for a registry.
func WithSource(file string, data []byte, source string) ([]byte, error) {
	data, err := dropKey(file, data, brickTable, sourceKey)
	if err != nil {
		return nil, err
	}
	return addKey(file, data, brickTable, "source = "+quote(source))
}

// NewEntry returns a registry's entry for a library that has no Mason.toml. It lists no
// dependencies: those are read from the library's own manifest.
func NewEntry(name, version, source string) []byte {
	return []byte("[brick]\nname = " + quote(name) + "\nversion = " + quote(version) + "\nsource = " + quote(source) + "\n")
}
