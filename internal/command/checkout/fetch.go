package checkout

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// Fetch downloads what a checkout of each named revision of the root needs or, with none, of the
// files on disk. A component that cannot be had does not keep it from the other revisions.
func Fetch(ctx context.Context, w *engine.Writer, request engine.Request, names []string) (*engine.Result, error) {
	if len(names) == 0 {
		return w.Download(ctx, request, "")
	}
	revisions, err := rootRevisions(ctx, w.Workspace, names)
	if err != nil {
		return nil, err
	}
	total := engine.NewResult(request.DryRun)
	var reasons []refusal.Reason
	for i, revision := range revisions {
		result, err := w.Download(ctx, request, revision)
		refused, isRefusal := errors.AsType[*refusal.Error](err)
		switch {
		case errors.Is(err, workspace.ErrNoProject):
			return total, refusal.New(names[i]+" holds no project", "name a revision of the root that has one")
		case result == nil || err != nil && !isRefusal:
			return total, err
		case isRefusal:
			isKnown := lookup.Set(reasons)
			reasons = append(reasons, slices.DeleteFunc(refused.Reasons, func(r refusal.Reason) bool { return isKnown[r] })...)
		}
		if result.Untold != nil {
			total.Untold = result.Untold
		}
		total.Selected = max(total.Selected, result.Selected)
		total.Actions = lookup.Distinct(append(total.Actions, result.Actions...), func(a engine.Action) [2]string { return [2]string{string(a.ID), string(a.To)} })
	}
	if len(reasons) > 0 {
		return total, &refusal.Error{Summary: refusal.Count(len(reasons), "revision") + " cannot be fetched", Reasons: reasons}
	}
	return total, nil
}

func rootRevisions(ctx context.Context, w *workspace.Workspace, names []string) ([]vcs.Revision, error) {
	if w.Repo == nil {
		return nil, refusal.New("the project is no repository, so it has no revisions", "for the files on disk: git scmproj fetch")
	}
	revisions := make([]vcs.Revision, len(names))
	for i, name := range names {
		var err error
		if revisions[i], err = topics.LookUpInRoot(ctx, w, name); err != nil {
			return nil, err
		}
	}
	return revisions, nil
}
