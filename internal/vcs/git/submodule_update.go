package git

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// updateSubmodules brings the submodules to their recorded commits. Those that have a tree are
// moved with the same care as a component, which git submodule update does not take.
func (r *Repository) updateSubmodules(ctx context.Context, m vcs.Move) error {
	err := r.eachSubmodule(ctx, m, func(path string, d difference, inner *Repository) error {
		if inner == nil || !isSubmodule(d.To) {
			return nil
		}
		if err := r.fetchSubmodule(ctx, m, path, inner, d.To.ID); err != nil {
			return err
		}
		move, work, err := inner.prepareDetached(ctx, d.To.ID)
		if len(work) > 0 {
			return work
		}
		if err != nil || move.From.Revision == d.To.ID {
			return err
		}
		if err = inner.Apply(ctx, move); vcs.IsOutdated(err) {
			// The outer move has begun, and has to be taken back.
			return fmt.Errorf("%w: %s", vcs.ErrNewerWork, err.Error())
		}
		return err
	})
	if err != nil {
		return err
	}
	return r.fillSubmodules(ctx, func(path string) bool { return wantsSubmodule(m.Submodules, path) })
}

// A vacantSubmodule is listed and staged, and has no tree.
type vacantSubmodule struct {
	name  string
	entry gitindex.Entry
}

func (r *Repository) vacantSubmodules(ctx context.Context, chosen func(path string) bool) (vacant []vacantSubmodule, err error) {
	if !files.Exists(r.file(gitmodulesFile)) {
		return nil, nil
	}
	listed, err := r.listConfig(ctx, "--no-includes", "--file", gitmodulesFile)
	if err != nil {
		return nil, err
	}
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	for name, path := range listedPaths(listed) {
		entries := index.Find(path)
		if len(entries) == 1 && isSubmoduleEntry(entries[0]) && !entries[0].IsUnwatched() && chosen(path) && r.isVacant(path) {
			vacant = append(vacant, vacantSubmodule{name, entries[0]})
		}
	}
	return vacant, nil
}

// fillSubmodules clones, or checks out again, the chosen submodules that have no tree.
func (r *Repository) fillSubmodules(ctx context.Context, chosen func(path string) bool) error {
	submodules, err := r.vacantSubmodules(ctx, chosen)
	if err != nil {
		return err
	}
	var vacant []string
	var lacking *vaultCopy
	for _, submodule := range submodules {
		path, to := submodule.entry.Path, entryVersion(submodule.entry).ID
		if err := r.readyKeptSubmodule(ctx, submodule.name, path, to); err != nil {
			return inSubmodule(path, err)
		}
		d, err := r.seedSubmodule(ctx, submodule.name, path, to)
		if err != nil {
			return inSubmodule(path, err)
		}
		if d != nil && (lacking == nil || d.trouble != nil) {
			lacking = d
		}
		vacant = append(vacant, path)
	}
	if len(vacant) == 0 {
		return nil
	}
	before := gitdir.OfSubmodules(r.gitDir)
	err = lacking.explain(r.cloneSubmodules(ctx, vacant))
	for _, dir := range gitdir.OfSubmodules(r.gitDir) {
		if !slices.Contains(before, dir) {
			err = cmp.Or(err, r.system.bare(dir).noteClonedSubmodule(ctx))
		}
	}
	return err
}

// cloneSubmodules runs git once for each server, since the root's key is only for its own.
func (r *Repository) cloneSubmodules(ctx context.Context, paths []string) error {
	head, _ := r.ref(ctx, "HEAD")
	listed := r.submodulesAt(ctx, head, "")
	config, _ := r.config(ctx)
	urlOf := func(path string) string { return config.RewriteURL(listed.urlOf(path, "")) }
	byHost := map[string][]string{}
	for _, path := range paths {
		byHost[repourl.Host(urlOf(path))] = append(byHost[repourl.Host(urlOf(path))], path)
	}
	for _, host := range slices.Sorted(maps.Keys(byHost)) {
		if err := r.cloneSubmodulesFrom(ctx, r.forSubmodulesAt(ctx, urlOf(byHost[host][0])), byHost[host]); err != nil {
			return err
		}
	}
	return nil
}

// cloneSubmodulesFrom goes into the nested ones by itself if the root has a key, which git would hand on to any server,
// or a vault, which git does not know.
func (r *Repository) cloneSubmodulesFrom(ctx context.Context, at site, paths []string) error {
	oneLevel := r.system.accessOfRoot(ctx).settings.Get("core.sshCommand") != "" || r.system.vaultLocation(ctx) != ""
	update := []string{"submodule", "update", "--init", "--force", "--progress"}
	if !oneLevel {
		update = append(update, "--recursive")
	}
	update = append(update, "--")
	for _, path := range paths {
		update = append(update, ":(literal)"+path)
	}
	if _, err := at.transfer(ctx, transfer{Call: call{Args: update}, MayBeSilent: true, MayUseSSH: true}); err != nil || !oneLevel {
		return err
	}
	for _, path := range paths {
		if inner := r.submodule(path); inner != nil {
			inner.added = at.added
			if err := inner.fillSubmodules(ctx, func(string) bool { return true }); err != nil {
				return inSubmodule(path, err)
			}
		}
	}
	return nil
}

// noteClonedSubmodule records what git submodule update fetched into a new repository: its tags, and the
// commit that it checked out, which no branch of a shallow clone may reach.
func (r *Repository) noteClonedSubmodule(ctx context.Context) error {
	r.traits.LostItsTree = true
	updates := r.headLog()
	updates = slices.DeleteFunc(updates, func(update refUpdate) bool { return strings.HasPrefix(update.message, "clone: ") })
	if len(updates) > 0 && strings.HasPrefix(updates[0].message, "checkout: ") {
		if err := r.markFetched(ctx, updates[0].to); err != nil {
			return err
		}
	}
	return r.noteClonedTags(ctx)
}

// isVacant reports whether a submodule's directory holds nothing, or only its link to a repository.
func (r *Repository) isVacant(path string) bool {
	entries, err := os.ReadDir(r.file(path))
	if len(entries) == 1 {
		return entries[0].Name() == ".git" && !entries[0].IsDir() && r.submodule(path) == nil
	}
	return len(entries) == 0 && (err == nil || os.IsNotExist(err))
}

// readyKeptSubmodule gets the commit into a submodule that lost its tree, whose URL may have changed since, and
// names the commits that it has only in HEAD.
func (r *Repository) readyKeptSubmodule(ctx context.Context, name, path string, to vcs.Revision) error {
	kept := r.keptSubmodule(name)
	if kept == nil {
		return nil
	}
	if err := r.repointKept(ctx, kept, name, path, to); err != nil {
		return err
	}
	at, err := kept.Position(ctx)
	if err != nil {
		return err
	}
	if err := kept.saveStaged(ctx); err != nil {
		return err
	}
	branch, err := kept.rescueName(ctx, at, vcs.Position{Revision: to}, "")
	if branch == "" {
		return err
	}
	return kept.SetRefs(ctx, map[string]vcs.Revision{branchRefs + branch: at.Revision})
}
