package git

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// UnpublishedSubmodule returns a submodule whose commit in rev was made here and is on no remote, or "".
// It leaves the matter to git where the user's settings say what a push does about submodules.
func (r *Repository) UnpublishedSubmodule(ctx context.Context, rev vcs.Revision) (path string, commit vcs.Revision, err error) {
	if !files.Exists(r.own(modulesDir)) && !files.Exists(r.file(gitmodulesFile)) {
		return "", "", nil
	}
	config, err := r.config(ctx)
	if err != nil {
		return "", "", err
	}
	if _, isSet := config.Lookup("push.recurseSubmodules"); isSet || config.Bool("submodule.recurse", false) {
		return "", "", nil
	}
	entries, err := r.treeDiff(ctx, "", rev)
	if err != nil {
		return "", "", err
	}
	maps.DeleteFunc(entries, func(_ string, d difference) bool { return !isSubmodule(d.To) })
	if r.system.submodulesAreComponents {
		// Those that .gitmodules lists are pins, which the caller checks.
		listed, _ := r.Gitlinks(ctx, rev)
		for _, link := range listed {
			delete(entries, link.Path)
		}
	}
	if len(entries) == 0 {
		return "", "", nil
	}
	stores, err := r.historyStores(ctx)
	if err != nil {
		return "", "", err
	}
	for _, path := range slices.Sorted(maps.Keys(entries)) {
		commit := entries[path].To.ID
		for _, store := range stores[1:] {
			if isHere, _ := store.has(ctx, commit); !isHere {
				continue
			}
			if count, err := store.Unpublished(ctx, commit); count > 0 || err != nil {
				return path, commit, err
			}
		}
	}
	return "", "", nil
}
