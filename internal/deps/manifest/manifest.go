package manifest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// A Kind is one format of manifest. In its methods, file is only used in positions.
type Kind interface {
	// Path is where the manifest lies in a project, with slashes.
	Path() string
	// Place is the directory in which a project of this kind keeps its dependencies.
	Place() string
	// Parse returns ErrForeign for another tool's file of the same name.
	Parse(file string, data []byte) (*Manifest, error)
	// ParseAsk reads a version as a user gives it for this kind. Where the manifest cannot leave
	// the version open, "" gives ErrNeedsVersion.
	ParseAsk(text string) (Ask, error)
	// Require adds a requirement, or replaces the one of that name. It keeps every other byte.
	Require(file string, data []byte, r Requirement) ([]byte, error)
	// Drop takes out the requirement of that name. It keeps every other byte.
	Drop(file string, data []byte, name string) ([]byte, error)
}

// An Importer returns a file that a manifest brings in, by the name that the manifest gives it. file is for
// positions, and data is nil if there is no such file.
type Importer func(name string) (file string, data []byte, err error)

// An importingKind is a Kind whose files may bring in others.
type importingKind interface {
	ParseWith(file string, data []byte, read Importer) (*Manifest, error)
}

// Parse reads a manifest of any kind, with the files that it brings in.
func Parse(kind Kind, file string, data []byte, read Importer) (*Manifest, error) {
	if importing, ok := kind.(importingKind); ok {
		return importing.ParseWith(file, data, read)
	}
	return kind.Parse(file, data)
}

// The errors of a Kind that callers tell apart.
var (
	ErrForeign      = errors.New("not a manifest")
	ErrNeedsVersion = errors.New("a version must be given")
	ErrNeedsURL     = errors.New("a URL must be given")
)

// A Manifest is what a project or a library says of itself, and what it needs.
type Manifest struct {
	Name         string
	Version      string
	Requirements []Requirement
	// Compiler holds the versions of the Chapel compiler that will do.
	Compiler Ask
	// Known has the URL of each component of a project.cfg, by the Key of its name.
	Known map[string]string
	// Admits, if set, says which of the packages that others require are wanted.
	Admits func(name string) bool
	// Ignores, if set, says which packages are not wanted even if this manifest describes them.
	Ignores func(name string) bool
	// UnsearchedDirs are those in which newt looks for no packages, as DIR or @REPOSITORY/DIR.
	UnsearchedDirs []string
	Warnings       []meta.Problem
}

// A Requirement asks for one package.
type Requirement struct {
	Name string
	Ask
	// URL is the repository, perhaps relative to the requirer's own. If empty, a registry is asked.
	URL string
	// OnDisk is set when URL is a path from the requirer's directory.
	OnDisk bool
	// Indexed is set when only the versions in the repository's repository.yml count. That file is
	// read from IndexBranch, if set.
	Indexed     bool
	IndexBranch string
	At          meta.Position
	// VersionAt is set where the version may stand in another file than the rest.
	VersionAt meta.Position
}

// Key returns the form in which names are compared.
func Key(name string) string { return strings.ToLower(name) }

// Find returns the first requirement of that name.
func (m *Manifest) Find(name string) (Requirement, bool) {
	for _, r := range m.Requirements {
		if Key(r.Name) == Key(name) {
			return r, true
		}
	}
	return Requirement{}, false
}

// DiffersOnlyIn reports whether another manifest says the same as m of itself, and of all packages but one.
func (m *Manifest) DiffersOnlyIn(other *Manifest, name string) bool {
	rest := func(m *Manifest) []Requirement {
		return slices.DeleteFunc(slices.Clone(m.Requirements), func(r Requirement) bool { return Key(r.Name) == Key(name) })
	}
	isSame := func(a, b Requirement) bool { return a.Name == b.Name && a.Text == b.Text && a.URL == b.URL }
	return m.Name == other.Name && m.Version == other.Version && slices.EqualFunc(rest(m), rest(other), isSame)
}

// Check refuses a requirement whose text is unsafe to hand to git or to make a path of.
func (r Requirement) Check() error {
	for _, err := range []error{CheckName(r.Name), vet.URL(r.URL), vet.Argument("revision", r.Ref), vet.Argument("branch", r.IndexBranch)} {
		if err != nil {
			return r.At.Errorf("%v", err)
		}
	}
	return nil
}

// CheckName refuses a name that cannot be both a component's and a directory's.
func CheckName(name string) error {
	if err := vet.Name(name); err != nil {
		return err
	}
	if clean, err := meta.CleanPath(name); err != nil || clean != name {
		return fmt.Errorf("the name %s cannot be that of a directory", vet.Quote(name))
	}
	return nil
}
