package publish

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// VouchForRoot is VouchForComponent for a branch of the root at url. The root need not be a project.
func VouchForRoot(ctx context.Context, w *workspace.Workspace, url string, commit vcs.Revision, options Options) error {
	survey, err := w.LoadOrPlain(ctx, options.Selection)
	if err != nil {
		return err
	}
	p := &publisher{pinAsker: pinAsker{w: w, revisions: survey.RevisionReader(options.Selection)}, survey: survey, report: &Report{}, Options: options}
	p.guide = topics.New(ctx, w, topics.Options{Selection: options.Selection})
	defer p.revisions.Close()
	if p.isRootUnderReview() {
		return refusePastReview()
	}
	if err := p.requirePins(ctx, nil, w.Repo, commit); err != nil {
		return err
	}
	return p.supply(ctx, w.RepoPath, w.Repo, url, commit)
}
