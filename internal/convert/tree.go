package convert

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
)

// A File is a manifest, or a part of one. Name is how messages call it.
type File struct {
	Name string
	Data []byte
}

// A Tree holds the files that a manifest may include. Names have slashes, and are clean and local.
type Tree interface {
	// ReadFile returns a regular file. The error wraps fs.ErrNotExist if there is none.
	ReadFile(name string) (File, error)
	// List returns the sorted names in a directory, or nil if name is a file.
	List(name string) ([]string, error)
}

// An Opener returns the files of a repository that a manifest imports from, at its revision. With
// neither a Tree nor an error, the repository is not at hand.
type Opener func(repository Entry) (Tree, error)

// An Input is a manifest and the ways to what it includes.
type Input struct {
	File File
	// Amendments are repo's local manifests. AmendmentsOf, if set, returns those of the submanifest at a path.
	Amendments   []File
	AmendmentsOf func(path string) ([]File, error)
	Tree         Tree
	Open         Opener
}

// Dirs is a Tree on disk: a name is looked for in each directory in turn, and no link leads out of one.
type Dirs struct {
	Roots []string
	// Cwd is where the names in messages start.
	Cwd string
}

// ReadFile implements Tree.
func (d Dirs) ReadFile(name string) (File, error) {
	file, dir, err := d.open(name)
	if err != nil {
		return File{}, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, textfile.MaxSize+1))
	return File{Name: Label(d.Cwd, filepath.Join(dir, name)), Data: data}, err
}

// List implements Tree.
func (d Dirs) List(name string) ([]string, error) {
	file, dir, err := d.open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err != nil || !info.IsDir() {
		return nil, err
	}
	entries, err := os.ReadDir(filepath.Join(dir, name))
	names := []string{}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names, err
}

func (d Dirs) open(name string) (*os.File, string, error) {
	for _, dir := range d.Roots {
		info, err := os.Stat(filepath.Join(dir, name))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err == nil && !info.IsDir() && !info.Mode().IsRegular() {
			return nil, dir, errors.New("it is not a regular file")
		}
		file, err := os.OpenInRoot(dir, filepath.FromSlash(name))
		return file, dir, err
	}
	return nil, "", fs.ErrNotExist
}
