package sequence

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/meta"
)

// noteResolution adds what is staged in a halted tree to the note.
func (r *run) noteResolution(ctx context.Context, x *exit, changes []vcs.Change) error {
	at, err := x.repo.Position(ctx)
	if x.isFolded = vcs.Reaches(ctx, x.repo, at.Revision, x.At); err != nil || !x.isFolded || at.Branch != "" {
		return cmp.Or[error](err, refusal.New("it has been moved away from the conflict", "only giving up is left, and then starting again"))
	}
	var unsettled, unstaged []string
	for _, change := range changes {
		switch isTouched := slices.Contains(x.cleaned, change.Path); {
		case change.Conflicted:
			unsettled = append(unsettled, change.Path)
		case (isTouched || change.Staged) && (change.Unstaged || change.Untracked):
			unstaged = append(unstaged, change.Path)
		case change.Staged && !isTouched:
			x.cleaned = append(x.cleaned, change.Path)
		}
	}
	if len(unsettled) > 0 {
		return refusal.New("conflict in "+refusal.List(unsettled), "resolve it in the file, and stage it: git scmproj stage "+strings.Join(r.pathWords(x.path, unsettled), " "))
	}
	if len(unstaged) > 0 {
		return r.refuseUnstaged(x, unstaged)
	}
	resolution, err := x.repo.Resolution(ctx, x.Halt)
	if _, isEdited := resolution.Files[meta.SnapshotPath]; isEdited && x.Halt.Conflicts[meta.SnapshotPath] == "" {
		return refusal.New("you have changed its snapshot, which the "+string(r.note.Command)+" writes itself", "change pins afterwards, and for now: "+
			vcs.At(r.w.FromCwd(x.path), "git restore --staged --worktree --source "+x.Halt.Files.Short()+" "+meta.SnapshotPath))
	}
	if marked := x.repo.StillMarked(x.Halt); len(marked) > 0 {
		r.w.Warn(x.path + ": " + refusal.List(marked) + " is staged with its conflict markers")
	}
	x.settlesProject = slices.ContainsFunc(slices.Collect(maps.Keys(resolution.Files)), func(file string) bool {
		return r.w.MayDescribe(path.Join(x.path, file))
	})
	r.note.Settle(x.ID, x.Halt.Key, resolution)
	return err
}

// checkSettledProjects keeps the stop while a settled config cannot be read. Past the stop, there is no file to mend it in.
func (r *run) checkSettledProjects(ctx context.Context, exits []*exit) []refusal.Reason {
	i := slices.IndexFunc(exits, func(x *exit) bool { return x.settlesProject })
	if i < 0 {
		return nil
	}
	selection := r.request.Selection
	selection.IgnorePins = true
	if _, err := r.w.Load(ctx, selection); err != nil {
		return []refusal.Reason{{Subject: exits[i].path, Problem: err.Error(), Next: "fix it, and stage it: git scmproj stage FILE"}}
	}
	return nil
}

// warnOfStagedElsewhere names the staged changes that stay out of the commit, as their repository has no halt to take them.
func (r *run) warnOfStagedElsewhere(ctx context.Context, exits []*exit) {
	trees, _ := r.w.Trees(ctx)
	for _, tree := range trees {
		if _, isGit := git.From(tree.Repo); !isGit || slices.ContainsFunc(exits, func(x *exit) bool { return x.ID == tree.ID && x.Halt != nil }) {
			continue
		}
		if changes, _ := tree.Repo.Changes(ctx); slices.ContainsFunc(changes, func(change vcs.Change) bool { return change.Staged }) {
			r.w.Warn(tree.Path + " has no conflict, so its staged changes stay out of the " + string(r.note.Command) +
				"\nto add them to the last commit, once that has ended: git scmproj commit --amend --no-edit")
		}
	}
}
