package git

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// thoroughStatus overrides the settings with which git takes a file for unchanged without a proper look.
var thoroughStatus = []string{
	"-c", "core.fsmonitor=", "-c", "core.untrackedCache=false", "-c", "core.trustctime=true", "-c", "core.checkStat=default",
}

// workInFiles counts what differs from the commits that are checked out, here and in the submodules.
// With readsAll, no file passes by its size and time.
func (r *Repository) workInFiles(ctx context.Context, readsAll bool) (work vcs.Work, err error) {
	if err := r.checkAtHome(ctx); err != nil {
		return work, err
	}
	settings := thoroughStatus
	if !r.disk().isOneFile(".git", ".GIT") {
		// A repository that came from another file system would take a new README for its old readme.
		settings = slices.Concat(settings, []string{"-c", "core.ignoreCase=false"})
	}
	changes, err := r.askStatusWith(ctx, settings, "--untracked-files=normal", "--ignore-submodules=none")
	if err != nil {
		return work, err
	}
	work.Add(vcs.Work{Changes: len(changes), Clue: r.clue("status --untracked-files --ignore-submodules=none")}, "")
	edited, err := r.editedByContent(ctx, func(entry gitindex.Entry) bool { return entry.IsUnwatched() || readsAll && len(changes) == 0 })
	if err != nil {
		return work, err
	}
	if readsAll && len(changes)+len(edited) == 0 {
		if edited, err = r.editedBehindFilters(ctx); err != nil {
			return work, err
		}
	}
	for _, file := range edited {
		work.Add(vcs.Work{Changes: 1, Clue: vcs.FileClue(file)}, "")
	}
	submodules, err := r.checkedOutSubmodules(ctx)
	if err != nil {
		return work, err
	}
	unseen, err := r.workInBlindSpots(ctx, changes, submodules)
	if err != nil {
		return work, err
	}
	work.Add(unseen, "")
	for _, dir := range slices.Sorted(maps.Keys(submodules)) {
		inner, err := submodules[dir].workInFiles(ctx, readsAll)
		if err != nil {
			return work, inSubmodule(dir, err)
		}
		if inner.Hidden, inner.Changes = inner.Hidden+inner.Changes, 0; !isListed(changes, dir) {
			work.Add(inner, dir)
		}
	}
	return work, nil
}

// editedBehindFilters lists the files that a checkout would write otherwise, as when a clean filter strips
// the output from a notebook. git-lfs leaves nothing out, and checking it would download.
func (r *Repository) editedBehindFilters(ctx context.Context) (edited []string, err error) {
	filtered, err := r.run(ctx, "ls-files", "-z", "--", ".", ":(exclude,attr:!filter)", ":(exclude,attr:-filter)", ":(exclude,attr:filter=lfs)")
	if err != nil {
		return nil, err
	}
	for _, name := range splitNUL(filtered) {
		if info := r.disk().lstat(name); info == nil || !info.Mode().IsRegular() {
			continue
		}
		content, err := os.ReadFile(r.file(name))
		if err != nil {
			return nil, err
		}
		isWrittenAs := func(how string) bool {
			out, err := r.exec(ctx, call{Args: []string{"cat-file", how, ":0:" + name}})
			return err == nil && bytes.Equal(out.Stdout, content)
		}
		if !isWrittenAs("blob") && !isWrittenAs("--filters") {
			edited = append(edited, name)
		}
	}
	return edited, ctx.Err()
}

// isListed reports whether one of the changes is at name, or is an untracked directory around it.
func isListed(changes []vcs.Change, name string) bool {
	return slices.ContainsFunc(changes, func(change vcs.Change) bool {
		listed := strings.TrimSuffix(change.Path, "/")
		return name == listed || isBelow(name, listed)
	})
}

// checkAtHome fails if git would look at the files of another directory.
func (r *Repository) checkAtHome(ctx context.Context) error {
	config, err := r.config(ctx)
	if err != nil || r.isAtHome(config) {
		return err
	}
	top, err := r.run(ctx, "rev-parse", "--show-toplevel")
	if err == nil && files.RealPath(top) != files.RealPath(r.dir) {
		return errors.New("its core.worktree names another directory, " + top)
	}
	return err
}

// workInBlindSpots looks where git status does not: at what is called .git, in a directory that the
// index has as a file or as a submodule with no repository, and in one that cannot be listed.
func (r *Repository) workInBlindSpots(ctx context.Context, changes []vcs.Change, submodules map[string]*Repository) (work vcs.Work, err error) {
	index, err := r.index(ctx)
	if err != nil {
		return work, err
	}
	ignored, err := r.ownIgnored(ctx)
	if err != nil {
		return work, err
	}
	passed := map[string]bool{".git": true}
	for _, name := range slices.Concat(ignored, slices.Collect(maps.Keys(submodules))) {
		passed[path.Clean(name)] = true
	}
	var search func(dir string, isBlind bool)
	search = func(dir string, isBlind bool) {
		entries, err := os.ReadDir(r.file(dir))
		if err != nil {
			work.Add(vcs.Work{Unreadable: 1, Clue: vcs.FileClue(dir)}, "")
		}
		for _, entry := range entries {
			switch name := path.Join(dir, entry.Name()); {
			case passed[name]:
			case entry.IsDir() && entry.Name() != ".git":
				isIndexed := len(index.Find(name)) > 0
				if !isListed(changes, name) && (!isIndexed || !r.isVacant(name)) {
					search(name, isBlind || isIndexed)
				}
			case entry.Name() == ".git" || isBlind && entry.Type()&fs.ModeSocket == 0:
				work.Add(vcs.Work{Hidden: 1, Clue: vcs.FileClue(name)}, "")
			}
		}
	}
	search(".", false)
	return work, nil
}
