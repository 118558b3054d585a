package workspace

import (
	"cmp"
	"context"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// Ignored is what a tree holds in ignored files, which may be all there is of a key or a setting.
type Ignored struct {
	files []string
	// nested is a repository among them.
	nested string
	err    error
}

// IgnoredIn looks through a tree's ignored files, but not into the directories of the components in it.
func IgnoredIn(ctx context.Context, repo vcs.Repository, isComponent map[string]bool) (found Ignored) {
	entries, err := vcs.ReviewerOf(repo).Ignored(ctx)
	for _, entry := range entries {
		err = cmp.Or(err, filepath.WalkDir(filepath.Join(repo.Dir(), entry), func(name string, entry fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			if entry.IsDir() && isComponent[name] {
				return fs.SkipDir
			}
			inTree := relpath.Between(repo.Dir(), name)
			if isRepository(name, entry) {
				found.nested = inTree
				return fs.SkipAll
			}
			if !entry.IsDir() && (inTree != meta.LocalPath || holdsOverrides(name)) {
				found.files = append(found.files, inTree)
			}
			return nil
		}))
	}
	found.err = err
	return found
}

// Add takes in what was found in a tree at dir.
func (i *Ignored) Add(more Ignored, dir string) {
	for _, file := range more.files {
		i.files = append(i.files, path.Join(dir, file))
	}
	i.err = cmp.Or(i.err, more.err)
	if more.nested != "" {
		i.nested = path.Join(dir, more.nested)
	}
}

// Reason says why the tree should be kept, or is "". isPlain is set if that is only for ordinary files.
func (i *Ignored) Reason() (reason string, isPlain bool) {
	slices.Sort(i.files)
	switch {
	case i.err != nil:
		return SayUnchecked(i.err), false
	case i.nested != "":
		return "it holds the repository " + i.nested, false
	case len(i.files) > 0:
		return "it holds ignored files: " + refusal.List(slices.Compact(i.files)), true
	default:
		return "", false
	}
}

// SayUnchecked words a failure to look for work in a tree.
func SayUnchecked(err error) string { return "it cannot be checked for work: " + vcs.DoubtFrom(err) }

// isRepository reports whether a file or directory is where some system keeps history.
func isRepository(name string, entry fs.DirEntry) bool {
	has := func(part string) bool { return files.Exists(filepath.Join(name, part)) }
	return slices.Contains([]string{".git", ".bzr", ".hg", ".jj", ".sl", ".svn", ".pijul", "_darcs"}, entry.Name()) ||
		entry.IsDir() && has("HEAD") && has("objects")
}

// holdsOverrides reports whether a local file is more than our marker.
func holdsOverrides(name string) bool {
	data, err := textfile.ReadBytes(name)
	if err != nil {
		return true
	}
	editor, err := meta.Edit(name, data)
	return err != nil || slices.ContainsFunc(editor.Sections(), func(section meta.Section) bool { return section.Kind != "member" })
}
