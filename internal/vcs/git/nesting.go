package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// NestedAt implements vcs.Nester.
func (r *Repository) NestedAt(ctx context.Context, rev vcs.Revision) (nested []vcs.Nested, _ error) {
	data, err := r.ReadFile(ctx, rev, gitmodulesFile)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	text, _ := textfile.Decode(gitmodulesFile, data)
	config, err := gitconfig.Parse(text)
	if err != nil {
		if config, err = r.listConfig(ctx, "--no-includes", "--blob", string(rev)+":"+gitmodulesFile); err != nil {
			return nil, fmt.Errorf("%s in %s: %w", gitmodulesFile, rev.Short(), err)
		}
	}
	names := map[string]string{}
	for name, at := range listedPaths(config) {
		if config.Get("submodule."+name+".update") != "none" {
			names[path.Clean(at)] = name
		}
	}
	paths := slices.Sorted(maps.Keys(names))
	commits, err := r.GitlinksAt(ctx, rev, paths)
	for _, dir := range paths {
		if commits[dir] != "" {
			nested = append(nested, vcs.Nested{Name: names[dir], Path: dir, URL: config.Get(URLKey(names[dir])), Commit: commits[dir]})
		}
	}
	return nested, err
}

// HolderOf implements vcs.Nester.
func (r *Repository) HolderOf(ctx context.Context, submodule vcs.Nested) vcs.Repository {
	candidates := []*Repository{r.keptSubmodule(submodule.Name)}
	if !r.traits.IsBare && vet.StaysInTree(submodule.Path) {
		candidates = slices.Insert(candidates, 0, r.submodule(submodule.Path))
	}
	for _, inner := range candidates {
		if inner == nil {
			continue
		}
		if _, err := inner.peelArrived(ctx, submodule.Commit); err == nil {
			return inner
		}
	}
	return nil
}
