package gc

import (
	"context"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// findWork says what the tree holds that is nowhere else. With isFinal, that is proved as for a deletion.
func (p parked) findWork(ctx context.Context, isFinal bool) Tree {
	repo, err := p.Systems.Open(p.dir())
	if err != nil {
		return unchecked(err)
	}
	if operation := repo.Underway(ctx); operation != "" {
		return Tree{Kept: "it holds an unfinished " + operation}
	}
	search := repo.Work
	if isFinal {
		search = vcs.ReviewerOf(repo).Irreplaceable
	}
	switch work, err := search(ctx); {
	case err != nil:
		return unchecked(err)
	case !work.IsNone():
		return Tree{Kept: "it holds " + work.String(), Next: "see: " + work.Clue.From(p.shown()) + "\n"}
	}
	reason, isPlain, err := ignoredWork(ctx, repo)
	if err != nil {
		return unchecked(err)
	}
	return Tree{Kept: reason, OnlyIgnored: isPlain}
}

func unchecked(err error) Tree {
	return Tree{Kept: "it cannot be checked for work: " + vcs.DoubtFrom(err)}
}

// isRepository reports whether a file or directory is where some system keeps history.
func isRepository(name string, entry fs.DirEntry) bool {
	has := func(part string) bool { return files.Exists(filepath.Join(name, part)) }
	return slices.Contains([]string{".git", ".bzr", ".hg", ".jj", ".sl", ".svn", ".pijul", "_darcs"}, entry.Name()) ||
		entry.IsDir() && has("HEAD") && has("objects")
}

// ignoredWork describes the ignored files. plain is false if a repository is among them.
func ignoredWork(ctx context.Context, repo vcs.Repository) (reason string, plain bool, err error) {
	entries, err := vcs.ReviewerOf(repo).Ignored(ctx)
	if err != nil {
		return "", false, err
	}
	var names []string
	nested := ""
	for _, entry := range entries {
		err := filepath.WalkDir(filepath.Join(repo.Dir(), entry), func(name string, found fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			inTree := relpath.Between(repo.Dir(), name)
			if isRepository(name, found) {
				nested = inTree
				return fs.SkipAll
			}
			if !found.IsDir() && (inTree != meta.LocalPath || holdsOverrides(name)) {
				names = append(names, inTree)
			}
			return nil
		})
		if err != nil {
			return "", false, err
		}
	}
	switch slices.Sort(names); {
	case nested != "":
		return "it holds the repository " + nested, false, nil
	case len(names) > 0:
		return "it holds ignored files: " + refusal.List(slices.Compact(names)), true, nil
	default:
		return "", false, nil
	}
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
