package convert

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// Limits on all that one manifest includes: a few files that each include the next twice have no loop,
// and would still never end.
const (
	maxIncludeDepth  = 32
	maxIncludedFiles = 2_000
	maxIncludedBytes = meta.MaxFileSize
)

// Includes follows the files that include one another, and stops loops.
type Includes struct {
	chain        []string
	files, bytes int
}

// NewIncludes starts at the top manifest.
func NewIncludes(top File) *Includes { return &Includes{chain: []string{top.Name}} }

// Follow reads the file that is included at a position, and hands it to read.
func (i *Includes) Follow(at meta.Position, tree Tree, name string, read func(File) error) error {
	clean, err := IncludedPath(at, name)
	if err != nil {
		return err
	}
	file, err := tree.ReadFile(clean)
	if err != nil {
		return Unreadable(at, name, err)
	}
	i.files++
	i.bytes += len(file.Data)
	switch start := slices.Index(i.chain, file.Name); {
	case start >= 0:
		return at.Errorf("the files include one another in a loop: %s -> %s", strings.Join(i.chain[start:], " -> "), file.Name)
	case len(i.chain) > maxIncludeDepth:
		return at.Errorf("the includes nest deeper than the limit of %d levels", maxIncludeDepth)
	case i.files > maxIncludedFiles || i.bytes > maxIncludedBytes:
		return at.Errorf("the manifest includes more than the limit of %d files or %d MiB", maxIncludedFiles, maxIncludedBytes>>20)
	}
	i.chain = append(i.chain, file.Name)
	defer func() { i.chain = i.chain[:len(i.chain)-1] }()
	return read(file)
}

// IncludedPath checks that an included name stays inside its Tree, and returns its clean form.
func IncludedPath(at meta.Position, name string) (string, error) {
	clean, err := vet.Path(name)
	if err != nil {
		return "", at.Errorf("cannot include it: %v", err)
	}
	return clean, nil
}

// Unreadable reports why a Tree could not give what is included at a position.
func Unreadable(at meta.Position, name string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return at.Errorf("cannot include %s: there is no such file", vet.Quote(name))
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return at.Errorf("cannot include %s: %v", vet.Quote(name), err)
}
