package resolver

import (
	"cmp"
	"context"
	"path"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

// A rootManifest is one manifest of the root, with the edits that a request makes.
type rootManifest struct {
	*manifest.Manifest
	text
	kind  manifest.Kind
	label string
	// imported holds, by label, the files that it brings in, and read reads them.
	imported map[string]*text
	read     manifest.Importer
}

// A text is a file of the root under edit.
type text struct {
	path     string
	data     []byte
	isEdited bool
}

// title stands for the root in required-by and guessed-past.
func (m *rootManifest) title() string { return path.Base(m.kind.Path()) }

func (m *rootManifest) parse() (err error) {
	m.Manifest, err = manifest.Parse(m.kind, m.label, m.data, m.read)
	return err
}

// importer reads what the manifest brings in, with the edits that were made to it.
func (m *rootManifest) importer(ctx context.Context, r *Resolver) manifest.Importer {
	return func(name string) (string, []byte, error) {
		file, data, err := r.importFromRoot(ctx, name)
		label := r.Root.Label(file)
		if err != nil || label == m.label {
			return label, m.data, err
		}
		if m.imported[label] == nil {
			m.imported[label] = &text{path: file, data: data}
		}
		return label, m.imported[label].data, nil
	}
}

// textAt returns the file of the manifest that positions call label.
func (m *rootManifest) textAt(label string) *text {
	if imported := m.imported[label]; imported != nil {
		return imported
	}
	return &m.text
}

// require edits the file that gives the version now.
func (m *rootManifest) require(need manifest.Requirement) error {
	if m.Ignores != nil && m.Ignores(need.Name) {
		return refusal.New(newt.IgnoredKey+" in "+m.label+" leaves out "+need.Name, "take it off that list, then run this command again")
	}
	old, _ := m.Find(need.Name)
	label := cmp.Or(old.VersionAt.File, m.label)
	if need.URL != "" && old.At.File != "" {
		label = old.At.File
	}
	data, err := m.kind.Require(label, m.textAt(label).data, need)
	if err != nil {
		return err
	}
	return m.apply(label, data, need.Name, true)
}

// apply takes on an edit to one of the manifest's files. It refuses one that does not then say what it should of a
// name, or that says something else of another, as through a YAML anchor.
func (m *rootManifest) apply(label string, data []byte, name string, isRequired bool) error {
	before, edited := m.Manifest, m.textAt(label)
	edited.data, edited.isEdited = data, true
	if err := m.parse(); err == nil && before.DiffersOnlyIn(m.Manifest, name) {
		if need, ok := m.Find(name); isRequired && ok || !isRequired && (!ok || need.At.File != label) {
			return nil
		}
	}
	return refusal.New(label+" is in a form that cannot be edited safely", "make the change to "+name+" by hand, then run: git scmproj resolve")
}
