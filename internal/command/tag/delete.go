package tag

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/tagging"
)

// Delete deletes a tag of the root and, with All, the tags of that name which are at its pins. No remote is touched.
func Delete(ctx context.Context, w *engine.Writer, options Options) (*Report, error) {
	root, err := tagging.RootOf(w.Workspace)
	if err != nil {
		return nil, err
	}
	name := options.Name
	commit, err := root.TagTarget(ctx, name)
	if commit == "" {
		return nil, cmp.Or[error](err, refusal.New("the root has no tag "+name, "see which it has: git scmproj tag"))
	}
	entries := []*Entry{{Path: w.RepoPath, Revision: commit, repo: root}}
	if options.All {
		targets, err := targetsAt(ctx, w.Workspace, options.Selection, commit, false)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entriesOf(slices.DeleteFunc(targets, func(t *tagging.Target) bool { return t.Tagged(ctx, name) == "" }))...)
	}
	var steps []journal.Step
	for _, e := range entries {
		object, err := e.repo.TagObject(ctx, name)
		if err != nil {
			return nil, err
		}
		steps = append(steps, &gitstep.Ref{Path: w.Place(e.Path), Edit: git.TagEdit(name, object, "")})
	}
	return &Report{DryRun: options.DryRun, Name: name, Repositories: entries}, w.Change(ctx, steps)
}
