package git

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// OwnWork is what would be gone with a linked worktree, whose branches and objects stay in its repository.
func (r *Repository) OwnWork(ctx context.Context) (work vcs.Work, err error) {
	if work, err = r.uncommittedWork(ctx); err != nil {
		return work, err
	}
	others := slices.DeleteFunc(r.Worktrees(), func(other Worktree) bool { return other.GitDir == files.RealPath(r.gitDir) })
	unnamed, err := r.onlyInHead(ctx, others)
	if err != nil {
		return work, err
	}
	if len(unnamed) > 0 {
		work.Add(vcs.Work{Unnamed: len(unnamed), Clue: r.clue("branch " + rescuePrefix + unnamed[0].Short() + " " + string(unnamed[0]))}, "")
	}
	for _, dir := range gitdir.OfSubmodules(r.gitDir) {
		var twins []*Repository
		for _, other := range others {
			if twin := filepath.Join(other.GitDir, pathBetween(r.gitDir, dir)); files.Exists(twin) {
				twins = append(twins, r.system.submoduleStore(twin))
			}
		}
		found, err := r.system.submoduleStore(dir).workBeyond(ctx, twins)
		if err != nil {
			return work, err
		}
		work.Add(found, pathBetween(r.dir, dir))
	}
	return work, nil
}

// uncommittedWork looks at the files, and at the index of each tree that is missing.
func (r *Repository) uncommittedWork(ctx context.Context) (work vcs.Work, err error) {
	var treeless []*Repository
	if r.traits.LostItsTree {
		treeless = append(treeless, r)
	} else if work, err = r.workInFiles(ctx, true); err != nil {
		return work, err
	}
	for _, store := range gitdir.OfSubmodules(r.gitDir) {
		if tree, _ := treeOf(store); tree == "" {
			treeless = append(treeless, r.system.submoduleStore(store))
		}
	}
	for _, repo := range treeless {
		staged, err := repo.workInIndex(ctx)
		if err != nil {
			return work, err
		}
		work.Add(staged, pathBetween(r.dir, repo.dir))
	}
	return work, nil
}

// WorkBeyond is what would be gone with a copy of a submodule, if the twins stay.
func (r *Repository) WorkBeyond(ctx context.Context, twins []*Repository) (vcs.Work, error) {
	work, err := r.workInFiles(ctx, true)
	if err != nil {
		return work, err
	}
	found, err := r.workBeyond(ctx, twins)
	work.Add(found, "")
	return work, err
}

// onlyInHead lists the commits that nothing but this worktree's HEAD, or its reflog, keeps.
func (r *Repository) onlyInHead(ctx context.Context, others []Worktree) ([]vcs.Revision, error) {
	head, headErr := r.ref(ctx, "HEAD")
	logs, logsErr := r.allReflogs(ctx)
	known, err := r.tipsBelow(ctx, branchRefs, tagRefs, remoteRefs, fetchedRefs, privateRefs, carriedRefs)
	if err := cmp.Or(headErr, logsErr, err); err != nil {
		return nil, err
	}
	for _, other := range others {
		at, _ := r.system.OpenWorktree(other).Position(ctx)
		known = append(known, at.Revision)
	}
	if unnamed, err := r.commitsOutside(ctx, []vcs.Revision{head}, known); err != nil || len(unnamed) > 0 {
		return unnamed, err
	}
	var made []vcs.Revision
	for name, updates := range logs {
		for _, update := range updates {
			// What a branch once had stays in that branch's reflog, which the worktrees share.
			if name != "HEAD" {
				known = append(known, update.to)
			} else if makingMessage().MatchString(update.message) {
				made = append(made, update.to)
			}
		}
	}
	return r.commitsOutside(ctx, made, known)
}

// workBeyond counts what a submodule's repository names that is neither published nor in the copies that other worktrees have,
// and its own linked worktrees.
func (r *Repository) workBeyond(ctx context.Context, twins []*Repository) (work vcs.Work, err error) {
	ours, err := r.everythingNamed(ctx)
	if err != nil {
		return work, err
	}
	known, err := r.publishedTips(ctx)
	for _, twin := range twins {
		// What cannot be read proves nothing.
		theirs, _ := twin.everythingNamed(ctx)
		known = append(known, theirs...)
	}
	tags, tagsErr := r.ListRefs(ctx, tagRefs)
	maps.DeleteFunc(tags, func(_ string, id vcs.Revision) bool { return slices.Contains(known, id) })
	commits, commitsErr := r.commitsOutside(ctx, ours, known)
	if len(commits) > 0 {
		work.Add(vcs.Work{Unpublished: len(commits), Clue: r.clue("log " + string(commits[0]))}, "")
	}
	work.Add(vcs.Work{Refs: len(tags), Clue: r.clue("tag")}, "")
	worktrees, worktreesErr := r.workInWorktrees()
	work.Add(worktrees, "")
	return work, cmp.Or(err, tagsErr, commitsErr, worktreesErr)
}

// everythingNamed lists the ids in HEAD, the refs and their reflogs.
func (r *Repository) everythingNamed(ctx context.Context) ([]vcs.Revision, error) {
	head, headErr := r.ref(ctx, "HEAD")
	refs, refsErr := r.allRefs(ctx)
	logs, err := r.allReflogs(ctx)
	ids := slices.AppendSeq([]vcs.Revision{head}, maps.Values(refs))
	for _, updates := range logs {
		for _, update := range updates {
			ids = append(ids, update.to)
		}
	}
	return ids, cmp.Or(headErr, refsErr, err)
}
