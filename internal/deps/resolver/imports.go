package resolver

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
)

// importPath returns the path, from the top of its tree, of a file that a manifest brings in.
func importPath(name string) (string, error) {
	if repository, _ := newt.SplitPath(name); repository != "" {
		return "", errors.New("it lies in a repository, and newt reads this file before it has any")
	}
	if !filepath.IsLocal(filepath.FromSlash(name)) {
		return "", errors.New("it lies outside the project, where a clone would not have it")
	}
	return path.Clean(name), nil
}

// importFromRoot reads one of the root's files, and returns its path too.
func (r *Resolver) importFromRoot(ctx context.Context, name string) (file string, data []byte, err error) {
	if file, err = importPath(name); err == nil {
		data, err = r.Root.Read(ctx, file)
	}
	return file, data, err
}

// importer reads the files of a candidate.
func (found *contents) importer(ctx context.Context) manifest.Importer {
	return func(name string) (string, []byte, error) {
		file, err := importPath(name)
		if err != nil {
			return "", nil, err
		}
		data, err := readFirst(ctx, found.readers, found.revision, file)
		if errors.Is(err, fs.ErrNotExist) {
			return file, nil, nil
		}
		return file, append([]byte{}, data...), err
	}
}
