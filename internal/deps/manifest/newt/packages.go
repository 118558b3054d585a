package newt

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// PackageFile makes a directory a package.
const PackageFile = "pkg.yml"

// A Search says where newt looks for the packages of one repository, or of the project itself.
type Search struct{ unsearched []string }

// SearchIn returns the Search of a repository, or for "" of the project, whose project.yml is m.
func SearchIn(m *manifest.Manifest, repository string) Search {
	s := Search{unsearched: []string{Kind{}.Place()}}
	for _, name := range m.UnsearchedDirs {
		if of, dir := SplitPath(name); of == repository {
			s.unsearched = append(s.unsearched, dir)
		}
	}
	return s
}

// Enters reports whether newt goes from a directory that it searches into dir, a path from the top.
func (s Search) Enters(dir string) bool {
	name := path.Base(dir)
	return !strings.HasPrefix(name, ".") && name != "src" && name != "include" && name != "bin" && !slices.Contains(s.unsearched, dir)
}

// Reaches reports whether newt searches dir, a path from the top.
func (s Search) Reaches(dir string) bool {
	return dir == "." || s.Enters(dir) && s.Reaches(path.Dir(dir))
}

// Declares is the quick test of whether a pkg.yml has a descriptor itself.
func Declares(data []byte) bool { return hasKey(data, descriptorPrefix) }

// MayDeclare is the quick test of whether a pkg.yml needs to be parsed.
func MayDeclare(data []byte) bool { return Declares(data) || imports(data) }

func imports(data []byte) bool { return bytes.Contains(data, []byte(importKey)) }

// A Package is a pkg.yml, and how to read it.
type Package struct {
	// File is for positions. Dir is the package's directory, from the project.
	File, Dir string
	Data      []byte
	Import    manifest.Importer
}

// Declared returns the repositories that the package asks for, of those that are wanted.
func (p Package) Declared(isWanted func(name string) bool) ([]manifest.Requirement, error) {
	keys, err := readSettings(p.File, p.Data, p.Import)
	if err != nil {
		return nil, err
	}
	declared, err := keys.descriptors(isWanted)
	if name := keys.Get("pkg.name"); len(declared) > 0 && (name.Text == "" || !strings.HasSuffix(p.Dir, name.Text)) {
		return nil, &meta.Problem{
			At: name.At, Cause: "pkg.name is not the end of the package's path, so newt passes over the package, and its repository " + vet.Quote(declared[0].Name),
		}
	}
	return declared, err
}

// PatchDir is where the package in dir keeps the patches that newt applies to a repository that it declares.
func PatchDir(dir, repository string) string { return path.Join(dir, "patches", repository) }

// IsPatch reports whether newt would apply a file, if it lay in a PatchDir.
func IsPatch(file string) bool { return strings.HasSuffix(file, ".patch") }
