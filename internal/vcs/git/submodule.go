package git

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// wantsSubmodule reports whether the project asks for the submodule at path to be checked out.
func wantsSubmodule(wanted meta.Submodules, path string) bool {
	return !wanted.None && (len(wanted.Only) == 0 || slices.Contains(wanted.Only, path))
}

// submodule returns the repository that is checked out at path, or nil.
func (r *Repository) submodule(path string) *Repository {
	if info := r.disk().lstat(path); info == nil || !info.IsDir() {
		return nil
	}
	inner, err := r.system.At(r.file(path))
	if err != nil || !files.Exists(inner.own("index")) {
		return nil
	}
	inner.traits.IsSubmodule = true
	return inner
}

// checkedOutSubmodules returns, by path, the submodules that have a tree.
func (r *Repository) checkedOutSubmodules(ctx context.Context) (map[string]*Repository, error) {
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	found := map[string]*Repository{}
	for _, entry := range index.Entries {
		if isSubmoduleEntry(entry) {
			if inner := r.submodule(entry.Path); inner != nil {
				found[entry.Path] = inner
			}
		}
	}
	return found, nil
}

func inSubmodule(path string, err error) error {
	if work, isWork := errors.AsType[vcs.SubmoduleWork](err); isWork {
		return work.In(path)
	}
	return fmt.Errorf("submodule %s: %w", path, err)
}

func (r *Repository) mayHaveSubmodules(m vcs.Move) bool {
	return !m.Submodules.None && (len(m.Inner) > 0 || files.Exists(r.own(modulesDir)))
}

// eachSubmodule visits, in path order, the wanted submodules that differ between the two ends of
// m. inner is nil for one that has no tree.
func (r *Repository) eachSubmodule(ctx context.Context, m vcs.Move, visit func(path string, d difference, inner *Repository) error) error {
	if !r.mayHaveSubmodules(m) {
		return nil
	}
	diff, err := r.treeDiff(ctx, m.From.Revision, m.To.Revision)
	maps.DeleteFunc(diff, func(path string, d difference) bool {
		return !isSubmodule(d.From) && !isSubmodule(d.To) || !wantsSubmodule(m.Submodules, path)
	})
	for _, path := range slices.Sorted(maps.Keys(diff)) {
		if err := visit(path, diff[path], r.submodule(path)); err != nil {
			return inSubmodule(path, err)
		}
	}
	return err
}

// allSubmodules lists the submodules that have a tree, and theirs, each before those in it.
func (r *Repository) allSubmodules(ctx context.Context) ([]*Repository, error) {
	submodules, err := r.checkedOutSubmodules(ctx)
	var all []*Repository
	for _, path := range slices.Sorted(maps.Keys(submodules)) {
		inner, err := submodules[path].allSubmodules(ctx)
		if err != nil {
			return nil, inSubmodule(path, err)
		}
		all = append(append(all, submodules[path]), inner...)
	}
	return all, err
}
