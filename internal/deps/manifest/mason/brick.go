package mason

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

const (
	brickTable        = "brick"
	dependenciesTable = "dependencies"
	sourceKey         = "source"
	compilerKey       = "chplVersion"
	compileOptionsKey = "compopts"
)

// Kind is the manifest.Kind of Mason.toml.
type Kind struct{}

// Path returns where Mason.toml lies.
func (Kind) Path() string { return "Mason.toml" }

// Place returns where dependencies go.
func (Kind) Place() string { return "deps" }

// ParseAsk reads a version a.b.c, or REF-commit for a git dependency.
func (Kind) ParseAsk(text string) (manifest.Ask, error) {
	if text == "" {
		return manifest.Ask{}, manifest.ErrNeedsVersion
	}
	if ask, err := manifest.ParseAsk(text); err == nil && ask.Style == manifest.Revision {
		return ask, nil
	}
	v, err := version.ParseTriple(text)
	return manifest.MinimumAsk(v), err
}

// Parse reads a Mason.toml.
func (Kind) Parse(file string, data []byte) (*manifest.Manifest, error) {
	brick, err := ParseBrick(file, data)
	if err != nil {
		return nil, err
	}
	return &brick.Manifest, nil
}

// A Brick is a Mason.toml, or an entry of a registry.
type Brick struct {
	manifest.Manifest
	Source      string
	Description string
	License     string
	Authors     []string
	// SourceAt and CompilerAt are where source and chplVersion stand.
	SourceAt, CompilerAt meta.Position

	document *document
}

// ParseBrick reads a brick, passing over the keys and tables that it does not know.
func ParseBrick(file string, data []byte) (*Brick, error) {
	d, err := parseTOML(file, data)
	if err != nil {
		return nil, err
	}
	source, _ := d.get(brickTable, sourceKey)
	compiler, _ := d.get(brickTable, compilerKey)
	b := &Brick{SourceAt: d.at(source), CompilerAt: d.at(compiler), document: d}
	for _, field := range []struct {
		key   string
		value *string
	}{{"name", &b.Name}, {"version", &b.Version}, {sourceKey, &b.Source}, {compilerKey, &b.Compiler.Text}} {
		if *field.value, err = d.text(brickTable, field.key); err != nil {
			return nil, err
		}
	}
	b.Description, _ = d.text(brickTable, "description")
	b.License, _ = d.text(brickTable, "license")
	for _, name := range []string{"author", "authors"} {
		authors, _ := d.get(brickTable, name)
		b.Authors = append(b.Authors, authors.texts...)
	}
	if err := vet.URL(b.Source); err != nil {
		return nil, b.SourceAt.Errorf("%v", err)
	}
	if b.Compiler.Constraint, err = parseCompiler(b.Compiler.Text); err != nil {
		return nil, b.CompilerAt.Errorf("%v", err)
	}
	b.Requirements, err = d.requirements()
	return b, err
}

// OldestCompiler returns the lower end of chplVersion.
func (b *Brick) OldestCompiler() string {
	low, _, _ := strings.Cut(b.Compiler.Text, "..")
	return strings.TrimSpace(low)
}

// GitDependency returns the branch and the rev of a dependency, if it is a git dependency.
func (b *Brick) GitDependency(name string) (branch, rev string, ok bool) {
	_, ok = b.document.get(dependenciesTable, name, "git")
	if branch, _ = b.document.text(dependenciesTable, name, "branch"); branch == manifest.DefaultRef {
		branch = ""
	}
	rev, _ = b.document.text(dependenciesTable, name, "rev")
	return branch, rev, ok
}

// parseCompiler reads "A", for that version or a later one, and "A..B".
func parseCompiler(text string) (version.Constraint, error) {
	if text == "" {
		return version.Constraint{}, nil
	}
	low, high, isRange := strings.Cut(text, "..")
	bounds := ">=" + strings.TrimSpace(low)
	if isRange {
		bounds += ",<=" + strings.TrimSpace(high)
	}
	constraint, err := version.ParseConstraint(bounds)
	if err != nil {
		return constraint, fmt.Errorf("chplVersion is %s, and must be a version, or two with \"..\" between", vet.Quote(text))
	}
	return constraint, nil
}

func (d *document) requirements() (all []manifest.Requirement, err error) {
	seen := map[string]bool{}
	for _, e := range d.under(dependenciesTable) {
		if len(e.path) == 1 && !e.isHeader && e.kind != unstable.InlineTable {
			return nil, d.at(e).Errorf("dependencies must be a table: [dependencies]")
		}
		if len(e.path) == 1 || seen[e.path[1]] {
			continue
		}
		seen[e.path[1]] = true
		r, err := d.requirement(e)
		if err != nil {
			return nil, err
		}
		all = append(all, r)
	}
	return all, nil
}

// requirement reads the dependency whose first entry is e.
func (d *document) requirement(e entry) (manifest.Requirement, error) {
	r := manifest.Requirement{Name: e.path[1], At: d.at(e)}
	if len(e.path) == 2 && e.kind == unstable.String {
		v, err := version.ParseTriple(e.texts[0])
		if err != nil {
			return r, r.At.Errorf("%v", err)
		}
		r.Ask = manifest.MinimumAsk(v)
		return r, r.Check()
	}
	url, urlErr := d.text(dependenciesTable, r.Name, "git")
	branch, branchErr := d.text(dependenciesTable, r.Name, "branch")
	rev, revErr := d.text(dependenciesTable, r.Name, "rev")
	if err := cmp.Or(urlErr, branchErr, revErr); err != nil {
		return r, err
	}
	if url == "" {
		return r, r.At.Errorf(`%s must be a version in quotes, or { git = "URL" }`, vet.Quote(r.Name))
	}
	if err := vet.Argument("branch", branch); err != nil {
		return r, r.At.Errorf("%v", err)
	}
	r.URL, r.Ask = url, manifest.RevisionAsk(cmp.Or(rev, branch, manifest.DefaultRef))
	return r, r.Check()
}
