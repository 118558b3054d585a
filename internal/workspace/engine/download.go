package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Download fetches all that a checkout of a root revision needs, or with none of the files on disk, and
// moves nothing. A component that is not in the workspace waits among the parked trees.
func (w *Writer) Download(ctx context.Context, request Request, revision vcs.Revision) (*Result, error) {
	p, err := w.newPlanner(&request)
	if err != nil {
		return nil, err
	}
	defer p.reader.FlushWarnings()
	p.downloadOnly, p.rootRevision = true, revision
	if err := p.planRoot(ctx); err != nil {
		return nil, err
	}
	if err := p.plan(ctx); err != nil {
		return nil, err
	}
	result := &Result{DryRun: request.DryRun, Actions: []Action{}, Files: []FileChange{}}
	l := &layout{planner: p, order: p.sorted()}
	for _, n := range l.order {
		if !n.active() {
			continue
		}
		result.Selected++
		if action := (Action{ID: n.ID, Name: n.Name, Path: n.Path, Kind: Fetched, To: n.revision}); n.unfetched {
			action.Kind = Unfetched
			result.Actions = append(result.Actions, action)
		} else if n.fetched || n.tree.fresh {
			result.Actions = append(result.Actions, action)
		}
	}
	if slices.ContainsFunc(l.order, func(n *node) bool { return n.active() && n.unfetched }) {
		result.Untold = []string{"A dry run downloads nothing, so it cannot tell whether the remotes have what is needed."}
	}
	if reasons := l.failures(); len(reasons) > 0 {
		return result, &refusal.Error{Summary: refusal.Count(len(reasons), "component") + " cannot be fetched", Reasons: reasons}
	}
	return result, nil
}

// prefetch gets what a partial clone, LFS or submodules would otherwise download during the move.
func (p *planner) prefetch(ctx context.Context, n *node) error {
	if p.request.DryRun || n.tree.fresh && n.revision == n.tree.at.Revision {
		return nil
	}
	return n.tree.repo.FetchContents(p.StartWork(ctx, n.Path, "fetching"), n.Source, n.revision)
}

// warnOfPointers tells of the LFS files that an earlier job left without content, and that the move does not write.
func (p *planner) warnOfPointers(ctx context.Context, n *node) {
	if p.downloadOnly || n.tree.fresh {
		return
	}
	pointers, _ := n.tree.repo.Pointers(ctx)
	if pointers = slices.DeleteFunc(pointers, func(path string) bool { _, moves := n.impact.Changed[path]; return moves }); len(pointers) > 0 {
		problem, next := vcs.SayPointers(p.FromCwd(n.Path), pointers)
		p.reader.Note(n.Path + ": " + problem + "\n" + next)
	}
}
