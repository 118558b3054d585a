package gc

import (
	"context"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// weigh looks for any reason to keep the tree at dir.
func weigh(ctx context.Context, systems vcs.Systems, dir string, dropIgnored bool) Tree {
	tree := Tree{Bytes: size(dir)}
	repo, err := systems.Open(dir)
	if err == nil {
		tree.Kept, err = work(ctx, repo)
	}
	if err == nil && tree.Kept == "" {
		tree.Kept, tree.OnlyIgnored, err = ignoredWork(ctx, repo)
	}
	switch {
	case err != nil:
		tree.Kept, tree.OnlyIgnored = "it cannot be checked for work: "+err.Error(), false
	case tree.OnlyIgnored && dropIgnored:
		tree.Kept, tree.OnlyIgnored = "", false
	}
	return tree
}

func work(ctx context.Context, repo vcs.Repository) (string, error) {
	if operation := repo.Underway(ctx); operation != "" {
		return "it holds an unfinished " + operation, nil
	}
	work, err := repo.Work(ctx)
	if work == (vcs.Work{}) {
		return "", err
	}
	return "it holds " + work.String(), err
}

// ignoredWork describes the ignored files. plain is false if a repository is among them.
func ignoredWork(ctx context.Context, repo vcs.Repository) (reason string, plain bool, err error) {
	entries, err := vcs.ReviewerOf(repo).Ignored(ctx)
	if err != nil {
		return "", false, err
	}
	var files []string
	nested := ""
	for _, entry := range entries {
		err := filepath.WalkDir(filepath.Join(repo.Dir(), entry), func(name string, found fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			inTree := filepath.ToSlash(name[len(repo.Dir())+1:])
			if found.Name() == ".git" || found.Name() == ".bzr" {
				nested = inTree
				return fs.SkipAll
			}
			if !found.IsDir() && (inTree != meta.LocalPath || holdsOverrides(name)) {
				files = append(files, inTree)
			}
			return nil
		})
		if err != nil {
			return "", false, err
		}
	}
	switch slices.Sort(files); {
	case nested != "":
		return "it holds the repository " + nested, false, nil
	case len(files) > 0:
		return "it holds ignored files: " + refusal.List(slices.Compact(files)), true, nil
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

func size(dir string) (bytes int64) {
	_ = filepath.Walk(dir, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			bytes += info.Size()
		}
		return nil
	})
	return bytes
}
