package registry

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

const (
	bricksDir = "Bricks"
	extension = ".toml"
)

// A Catalog holds the entries of one registry, as Bricks/NAME/X.Y.Z.toml or NAME/X.Y.Z.toml.
type Catalog struct {
	// files maps each name to its entries' paths, and names the key of each name to the name.
	files  map[string][]string
	names  map[string]string
	isFlat bool
	read   func(file string) ([]byte, error)
}

// An Entry is one version of a package.
type Entry struct {
	File string
	// Version is the one in the file's name. It is not Known unless that is a.b.c.
	Version version.Version
	// Brick is nil if the entry is broken, and Problem then says why.
	Brick   *mason.Brick
	Problem error
}

// Tag is where the code of the entry is, in its source.
func (e Entry) Tag() string { return "v" + e.Version.String() }

// isEntry reports whether a file of a registry may be an entry.
func isEntry(file string) bool {
	return strings.HasSuffix(file, extension) && strings.Count(strings.TrimPrefix(file, bricksDir+"/"), "/") == 1
}

func newCatalog(files []string, read func(string) ([]byte, error)) *Catalog {
	isBrick := func(file string) bool { return strings.HasPrefix(file, bricksDir+"/") }
	c := &Catalog{files: map[string][]string{}, names: map[string]string{}, read: read, isFlat: !slices.ContainsFunc(files, isBrick)}
	for _, file := range slices.Sorted(slices.Values(files)) {
		// Beside a flat registry's entries there may be any other TOML file.
		_, err := version.Parse(strings.TrimSuffix(path.Base(file), extension))
		if !isEntry(file) || c.isFlat && err != nil || !c.isFlat && !isBrick(file) {
			continue
		}
		name := path.Base(path.Dir(file))
		c.files[name], c.names[manifest.Key(name)] = append(c.files[name], file), name
	}
	return c
}

// CatalogOf holds entries that are in memory, by path.
func CatalogOf(files map[string][]byte) *Catalog {
	return newCatalog(slices.Collect(maps.Keys(files)), func(file string) ([]byte, error) { return files[file], nil })
}

// catalogAt holds the entries in a directory.
func catalogAt(dir string) (*Catalog, error) {
	var files []string
	err := fs.WalkDir(os.DirFS(dir), ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && file != "." && (strings.HasPrefix(entry.Name(), ".") || strings.Count(file, "/") > 1):
			return fs.SkipDir
		case entry.Type().IsRegular() && isEntry(file):
			files = append(files, file)
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("cannot read the registry in %s: %w", dir, err)
	}
	return newCatalog(files, func(file string) ([]byte, error) { return textfile.ReadBytes(filepath.Join(dir, file)) }), nil
}

// Names lists the packages, in order.
func (c *Catalog) Names() []string {
	return slices.SortedFunc(maps.Keys(c.files), func(a, b string) int {
		return strings.Compare(manifest.Key(a)+"\x00"+a, manifest.Key(b)+"\x00"+b)
	})
}

// spelling returns a name as the registry writes it, or "" if it has no such package.
func (c *Catalog) spelling(name string) string {
	if c.files[name] != nil {
		return name
	}
	return c.names[manifest.Key(name)]
}

// Path returns where the entry for a version belongs.
func (c *Catalog) Path(name string, v version.Version) string {
	if c.isFlat && len(c.files) > 0 {
		return path.Join(name, v.String()+extension)
	}
	return path.Join(bricksDir, name, v.String()+extension)
}

func (c *Catalog) has(file string) bool {
	return slices.Contains(c.files[path.Base(path.Dir(file))], file)
}

// text returns an entry's bytes, whatever line ends git checked it out with.
func (c *Catalog) text(file string) []byte {
	data, _ := c.read(file)
	return textfile.WithLF(data)
}

// Entries reads those of a package, newest first.
func (c *Catalog) Entries(name string) []Entry {
	entries := make([]Entry, len(c.files[name]))
	for i, file := range c.files[name] {
		entry := Entry{File: file}
		var versionErr error
		entry.Version, versionErr = version.ParseTriple(strings.TrimSuffix(path.Base(file), extension))
		if entry.Brick, entry.Problem = c.readBrick(name, file); versionErr != nil {
			entry.Brick, entry.Problem = nil, meta.Position{File: file}.Errorf("%v", versionErr)
		}
		entries[i] = entry
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return version.Compare(b.Version, a.Version) })
	return entries
}

func (c *Catalog) readBrick(name, file string) (*mason.Brick, error) {
	data, err := c.read(file)
	if err != nil {
		return nil, err
	}
	brick, err := mason.ParseBrick(file, data)
	if err != nil {
		return nil, err
	}
	switch number := strings.TrimSuffix(path.Base(file), extension); {
	case brick.Name != name:
		err = fmt.Errorf("the name is %s, but the path says %s", vet.Quote(brick.Name), vet.Quote(name))
	case brick.Version != number:
		err = fmt.Errorf("the version is %s, but the path says %s", vet.Quote(brick.Version), vet.Quote(number))
	case brick.Source == "":
		err = errors.New("[brick] has no source: the URL of the package's repository")
	default:
		err = manifest.CheckName(name)
	}
	if err != nil {
		return nil, meta.Position{File: file}.Errorf("%v", err)
	}
	return brick, nil
}

func (c *Catalog) find(source Source, name string) *Package {
	if name = c.spelling(name); name == "" {
		return nil
	}
	return &Package{Name: name, Registry: source, Entries: c.Entries(name)}
}
