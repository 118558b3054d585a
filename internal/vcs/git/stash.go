package git

import (
	"context"
	"slices"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// stashRefs holds our stashes, apart from git's own, so that neither kind is ever taken for the other.
const stashRefs = "refs/scmproj/stash/"

// A Stash is uncommitted changes that were taken out of a tree. It is stored in the state directory.
type Stash struct {
	// Commit is shaped as git stash makes one.
	Commit vcs.Revision `json:"commit"`
	// Edits took the changes out. They have each file byte for byte, which no commit does.
	Edits Edits `json:"edits"`
}

// Ref keeps the stash from git gc.
func (s Stash) Ref() string { return stashRefs + string(s.Commit) }

// PlanStash stores the changes to these paths, and changes neither the tree nor a ref.
func (r *Repository) PlanStash(ctx context.Context, paths []string, message string) (s Stash, err error) {
	if s.Edits, err = r.PlanCleaning(ctx, paths); err != nil {
		return s, err
	}
	config, err := r.config(ctx)
	if err != nil {
		return s, err
	}
	var regular []string
	inIndex, onDisk := map[string]version{}, map[string]version{}
	for _, file := range s.Edits.Files {
		staged, found := parseEntries(file.From.Index)[0], file.From.onDisk()
		if found.ID != "" && found.Mode != filemode.Symlink {
			regular = append(regular, file.Path)
		}
		if !trustsModes(config) && found.ID != "" && isBlob(staged) {
			found.Mode = staged.Mode
		}
		if isSubmodule(staged) && found.ID == "" {
			found = staged
		}
		inIndex[file.Path], onDisk[file.Path] = staged, found
	}
	filtered, err := r.hashObjects(ctx, regular, "-w")
	if err != nil {
		return s, err
	}
	for i, path := range regular {
		onDisk[path] = version{Mode: onDisk[path].Mode, ID: filtered[i]}
	}
	s.Commit, err = r.commitLayers(ctx, inIndex, onDisk, message, s.Edits.Holder)
	return s, err
}

// StashFits reports whether HEAD has each file of the stash as it was then, so that there is nothing to merge.
func (r *Repository) StashFits(ctx context.Context, s Stash) (bool, error) {
	head, err := r.ref(ctx, "HEAD")
	if err != nil || head == s.Edits.Head {
		return err == nil, err
	}
	since, err := r.treeDiff(ctx, s.Edits.Head, head)
	met, _ := changesMeeting(since, asChanges(s.Edits.Paths()))
	return len(met) == 0, err
}

func asChanges(paths []string) []vcs.Change {
	changes := make([]vcs.Change, len(paths))
	for i, path := range paths {
		changes[i] = vcs.Change{Path: path, Staged: true}
	}
	return changes
}

// A StashMerge is a stash merged with HEAD, with or without conflicts.
type StashMerge struct {
	// Files is nil if the stash fits. Staged is nil unless StagedApart lists a file.
	Files, Staged *vcs.Halt
}

// StagedApart returns the commit of what a stash had staged, and the files of which that has a version that neither
// HEAD nor the disk had. Merging only the files would lose those.
func (r *Repository) StagedApart(ctx context.Context, s Stash) (staged vcs.Revision, paths []string, err error) {
	parents, err := r.Parents(ctx, s.Commit)
	if err != nil {
		return "", nil, err
	}
	staged = parents[len(parents)-1]
	sinceHead, err := r.treeDiff(ctx, s.Edits.Head, staged)
	if err != nil {
		return "", nil, err
	}
	untilFiles, err := r.treeDiff(ctx, staged, s.Commit)
	for path, d := range untilFiles {
		if _, isStaged := sinceHead[path]; isStaged && isBlob(d.From) {
			paths = append(paths, path)
		}
	}
	return staged, paths, err
}

// PlanUnstash returns the edits that bring a stash back. A file that needed no merge comes back exactly.
func (r *Repository) PlanUnstash(ctx context.Context, s Stash, merged StashMerge) (Edits, error) {
	wanted := map[string]FileState{}
	for _, file := range s.Edits.Files {
		wanted[file.Path] = file.From
	}
	if merged.Files != nil {
		if err := r.mergeInto(ctx, wanted, s, merged); err != nil {
			return Edits{}, err
		}
	}
	if err := r.checkUntouched(ctx, wanted); err != nil {
		return Edits{}, err
	}
	return r.planEdits(ctx, wanted)
}

func (r *Repository) mergeInto(ctx context.Context, wanted map[string]FileState, s Stash, both StashMerge) error {
	merged := both.Files
	var trees [4]map[string]difference
	for i, rev := range []vcs.Revision{s.Edits.Head, s.Commit, merged.Onto, merged.Files} {
		var err error
		if trees[i], err = r.treeDiff(ctx, "", rev); err != nil {
			return err
		}
	}
	then, stashed, now, result := trees[0], trees[1], trees[2], trees[3]
	paths, err := r.PathsOf(ctx, merged)
	if err != nil {
		return err
	}
	staged := now
	if both.Staged != nil {
		if staged, err = r.treeDiff(ctx, "", both.Staged.Files); err != nil {
			return err
		}
		for path := range staged {
			if staged[path] != now[path] {
				paths = append(paths, path)
			}
		}
	}
	for _, path := range sortedSet(append(paths, s.Edits.Paths()...)) {
		exact, isStashed := wanted[path]
		state := checkedOut(result[path].To)
		isUnstaged := now[path].To.ID != "" && (!isStashed || parseEntries(exact.Index)[0] != stashed[path].To)
		switch {
		case merged.Conflicts[path] != "":
			state.Index = merged.Conflicts[path]
		case isStashed && now[path] == then[path] && result[path] == stashed[path]:
			state = exact
		case staged[path] != now[path] && both.Staged.Conflicts[path] == "":
			state.Index = checkedOut(staged[path].To).Index
		case isUnstaged:
			state.Index = checkedOut(now[path].To).Index
		}
		wanted[path] = state
	}
	return nil
}

// checkUntouched refuses if the user has changes or files of their own at these paths.
func (r *Repository) checkUntouched(ctx context.Context, wanted map[string]FileState) error {
	changes, err := r.changesBeside(ctx, r.holdsComponents())
	if err != nil {
		return err
	}
	isWanted := func(path string) bool { _, is := wanted[path]; return is }
	touched, err := r.hiddenEdits(ctx, isWanted)
	if err != nil {
		return err
	}
	for _, change := range changes {
		if isWanted(change.Path) {
			touched = append(touched, change.Path)
		}
	}
	index, err := r.index(ctx)
	if err != nil {
		return err
	}
	disk := r.disk()
	for path := range wanted {
		if len(index.Find(path)) == 0 && disk.hasFile(path) && !disk.isOnlyForSearch(path) {
			touched = append(touched, path)
		}
	}
	if slices.Sort(touched); len(touched) > 0 {
		return refusal.New("your changes to "+refusal.List(slices.Compact(touched))+" would be overwritten", "commit them or move them away, then run this command again")
	}
	return nil
}
