package engine

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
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
	result := NewResult(request.DryRun)
	l := &layout{planner: p, order: p.sorted()}
	reasons := l.failures()
	if err := p.prefetchRoot(ctx, result); err != nil {
		reasons = slices.Insert(reasons, 0, refusal.Because(w.RepoPath, err))
	}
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
	if len(reasons) > 0 {
		return result, &refusal.Error{Summary: refusal.Count(len(reasons), "component") + " cannot be fetched", Reasons: reasons}
	}
	return result, nil
}

// prefetch gets what a partial clone, LFS or submodules would otherwise download during the move.
func (p *planner) prefetch(ctx context.Context, n *node) error {
	if p.request.DryRun || n.tree.fresh && n.revision == n.tree.at.Revision {
		return nil
	}
	gotAny, err := n.tree.repo.FetchContents(p.StartWork(ctx, n.Path, "fetching"), n.Source, n.revision)
	n.fetched = n.fetched || gotAny
	return err
}

// prefetchRoot does the same for a revision of the root, whose commit the user has fetched.
func (p *planner) prefetchRoot(ctx context.Context, result *Result) error {
	if p.request.DryRun || p.rootRevision == "" {
		return nil
	}
	gotAny, err := p.Repo.FetchContents(ctx, vcs.Source{Submodules: meta.Submodules{None: true}}, p.rootRevision)
	if gotAny && err == nil {
		result.Actions = append(result.Actions, Action{Path: p.RepoPath, Kind: Fetched, To: p.rootRevision})
	}
	return err
}
