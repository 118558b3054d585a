package git

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A joinStep is one merge or cherry-pick that has been started in a scratch worktree.
type joinStep struct {
	// commit is the one that is picked, and empty for a merge. base is its parent, or the merge's base.
	commit, base vcs.Revision
	// sides is nil unless the join's File is for MergeFile.
	sides *pinSides
	// failure is how git ended.
	failure error
}

// settleStep makes the index what the step is to commit. It returns the user's own message for that, if they gave one.
func (r *Repository) settleStep(ctx context.Context, j vcs.Join, step joinStep) (message string, err error) {
	var conflicts map[string]string
	if step.failure != nil {
		if conflicts = r.conflicts(ctx); len(conflicts) == 0 {
			return "", step.failure
		}
	}
	var taken []string
	if step.sides != nil {
		taken = step.sides.takeConflicts(j, conflicts)
	}
	if len(conflicts) > 0 && j.Settled == nil {
		return "", &vcs.ConflictError{Paths: slices.Sorted(maps.Keys(conflicts)), ByHand: r.byHand(ctx, j)}
	}
	waits, err := r.stageMergedPins(ctx, j, step.sides, taken)
	if err != nil || j.Settled == nil {
		return "", err
	}
	key, err := r.keyOf(ctx, step, conflicts)
	if err != nil {
		return "", err
	}
	resolution, isSettled := j.Settled(key)
	if isSettled {
		conflicts, err = nil, r.stageResolution(ctx, resolution)
	}
	if err != nil || len(conflicts) == 0 && !waits {
		return resolution.Message, err
	}
	return "", r.halt(ctx, j, step, &vcs.Halt{Key: key, Conflicts: conflicts})
}

// conflictOr returns a *vcs.ConflictError if the index has conflicts, and else failure.
func (r *Repository) conflictOr(ctx context.Context, j vcs.Join, failure error) error {
	if conflicts := r.conflicts(ctx); len(conflicts) > 0 {
		return &vcs.ConflictError{Paths: slices.Sorted(maps.Keys(conflicts)), ByHand: r.byHand(ctx, j)}
	}
	return failure
}

// keyOf names a step of a join, so that the user's resolution is found for it in the next run. It goes by the files of a
// picked commit and not by its id, since a draft gets a new one each time.
func (r *Repository) keyOf(ctx context.Context, step joinStep, conflicts map[string]string) (string, error) {
	parts := []string{string(step.base)}
	if step.commit != "" {
		tree, err := r.run(ctx, "rev-parse", string(step.commit)+"^{tree}")
		if parts = append(parts, tree); err != nil {
			return "", err
		}
	}
	for _, path := range slices.Sorted(maps.Keys(conflicts)) {
		parts = append(parts, conflicts[path])
	}
	return fmt.Sprintf("%x", sha256.Sum256(joinNUL(parts))), nil
}

func (r *Repository) stageResolution(ctx context.Context, resolution vcs.Resolution) error {
	versions := map[string]version{}
	for path := range r.conflicts(ctx) {
		versions[path] = version{}
	}
	for path, entry := range resolution.Files {
		versions[path] = parseEntries(entry)[0]
	}
	if err := r.ownIndex().set(ctx, versions); err != nil {
		return err
	}
	// What the conflict left on disk would be in the way of the next commit.
	_, err := r.run(ctx, "clean", "-fdq")
	return err
}

// halt completes h with the files as git has left them, and returns it.
func (r *Repository) halt(ctx context.Context, j vcs.Join, step joinStep, h *vcs.Halt) (err error) {
	const ours = 2
	var marked []string
	unwritten, disk := map[string]version{}, r.disk()
	for path, entries := range h.Conflicts {
		if disk.hasFile(path) {
			marked = append(marked, path)
		} else if unwritten[path] = (version{}); isSubmodule(parseEntries(entries)[ours]) {
			unwritten[path] = parseEntries(entries)[ours]
		}
	}
	if err := r.ownIndex().set(ctx, unwritten); err != nil {
		return err
	}
	if err := r.Stage(ctx, marked...); err != nil {
		return err
	}
	message := j.Message
	if step.commit != "" {
		if message, err = r.Message(ctx, step.commit); err != nil {
			return err
		}
	}
	h.Subject, _, _ = strings.Cut(message, "\n")
	if h.Onto, err = r.ref(ctx, "HEAD"); err != nil {
		return err
	}
	if h.Files, err = r.ownIndex().commit(ctx, h.Subject, h.Onto); err != nil {
		return err
	}
	return h
}
