package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// planContainment finds the steps that make trees self-contained before anything moves.
func (l *layout) planContainment(ctx context.Context) (err error) {
	if l.SelfContain == nil {
		return nil
	}
	if l.Kind == workspace.Submodules && l.Submodules != nil {
		l.planReleases(ctx)
		return nil
	}
	var repos []vcs.Repository
	for _, place := range relpath.Sorted(l.trees) {
		if t := l.trees[place]; l.needsOwnHistory(t) {
			repos = append(repos, t.repo)
		}
	}
	l.containment, err = l.SelfContain(ctx, l.Workspace, repos)
	l.contained = map[string]bool{}
	for _, step := range slices.Concat(l.containment...) {
		l.contained[step.Subject()] = true
	}
	return err
}

func (l *layout) needsOwnHistory(t *tree) bool {
	if !t.match.active() || t.match.Project.Kind != workspace.MetaFiles {
		return l.lifted[t] != ""
	}
	return len(t.match.adoption) == 0 && (t.owner == "" || l.lifted[t] != "" || l.request.Mend)
}

func (l *layout) containmentNote() string {
	if l.request.DryRun {
		return "its history would be put in its own .git"
	}
	return "its history is now in its own .git"
}

// Contain makes these trees of the workspace self-contained, all or none.
func (w *Writer) Contain(ctx context.Context, repos []vcs.Repository) error {
	stages, err := w.SelfContain(ctx, w.Workspace, repos)
	if err != nil {
		return err
	}
	return w.attempt(ctx, func() error { return w.runStages(ctx, stages) })
}
