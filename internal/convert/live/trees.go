package live

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// A fileSource gives the files of a manifest's repository, by their paths from the top of the workspace.
type fileSource struct {
	// read returns nil for no file.
	read func(name string) ([]byte, error)
	// list returns the names in a directory, or nil for anything else.
	list func(name string) []string
}

// includeTree is the convert.Tree in which a name is looked for below each of the roots in turn.
type includeTree struct {
	fileSource
	roots []string
	label func(string) string
}

func (t includeTree) ReadFile(name string) (convert.File, error) {
	for _, root := range t.roots {
		if data, err := t.read(path.Join(root, name)); data != nil || err != nil {
			return convert.File{Name: t.label(path.Join(root, name)), Data: data}, err
		}
	}
	return convert.File{}, fs.ErrNotExist
}

func (t includeTree) List(name string) ([]string, error) {
	for _, root := range t.roots {
		if names := t.list(path.Join(root, name)); names != nil {
			return names, nil
		}
	}
	return nil, nil
}

// viewTree reads the tree as it will be, and notes each file.
func (r *reading) viewTree(ctx context.Context) fileSource {
	v := r.tree.View()
	return fileSource{
		read: func(name string) ([]byte, error) {
			inTree, data, err := r.tree.Read(ctx, name)
			if data != nil {
				r.own[name] = ownFile{inTree, data}
			}
			return data, err
		},
		list: func(dir string) []string {
			if v.Committed {
				return r.revisionTree(ctx, v.Revision).list(dir)
			}
			return listAsItWillBe(v, dir)
		},
	}
}

func listAsItWillBe(v *workspace.View, dir string) []string {
	entries, _ := os.ReadDir(relpath.OnDisk(v.Dir, dir))
	isThere := map[string]bool{}
	for _, entry := range entries {
		isThere[entry.Name()] = true
	}
	for file, entry := range v.Changed {
		if path.Dir(file) == dir {
			isThere[path.Base(file)] = entry != vcs.Absent
		}
	}
	maps.DeleteFunc(isThere, func(_ string, is bool) bool { return !is })
	return slices.Sorted(maps.Keys(isThere))
}

// ownTree gives the files as they have been read, but for those that are replaced.
func (r *reading) ownTree(replaced map[string][]byte) fileSource {
	return fileSource{
		read: func(name string) ([]byte, error) {
			if data, isReplaced := replaced[name]; isReplaced {
				return data, nil
			}
			return r.own[name].data, nil
		},
		list: func(dir string) (names []string) {
			for _, file := range slices.Sorted(maps.Keys(r.own)) {
				if path.Dir(file) == dir {
					names = append(names, path.Base(file))
				}
			}
			return names
		},
	}
}

// revisionTree gives the files of a revision, and beside them those that lie outside the repository.
func (r *reading) revisionTree(ctx context.Context, revision vcs.Revision) fileSource {
	repo := r.tree.View().Repo
	return fileSource{
		read: func(name string) ([]byte, error) {
			if !relpath.Within(name, r.repoPath) {
				return r.own[name].data, nil
			}
			data, err := repo.ReadFile(ctx, revision, relpath.Below(name, r.repoPath))
			if errors.Is(err, fs.ErrNotExist) {
				return nil, nil
			}
			return data, err
		},
		list: func(dir string) (names []string) {
			if repo, isGit := git.From(repo); isGit && relpath.Within(dir, r.repoPath) {
				names, _ = repo.ListDir(ctx, revision, relpath.Below(dir, r.repoPath))
			}
			return names
		},
	}
}
