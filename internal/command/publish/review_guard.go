package publish

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

const uploadAdvice = "upload it, and have it submitted: git scmproj publish --review"

func refusePastReview() error {
	return refusal.New("it is under review, which a push to a branch would pass by", uploadAdvice)
}

func (p *publisher) isUnderReview(c *workspace.Component) bool {
	return p.onDisk(c).Review().IsRequired
}

func (p *publisher) isRootUnderReview() bool {
	review, _ := p.guide.OwnReview(p.survey.Root)
	return review.IsRequired
}

// barRoot is planRoot for a root that is under review. It returns nil if there is nothing to push.
func (p *publisher) barRoot(ctx context.Context, s *plannedPush, tip vcs.Revision) (*plannedPush, error) {
	if isThere, err := isOnOrigin(ctx, s.repo, tip); isThere || err != nil {
		return nil, err
	}
	s.to.Tip, s.barred = tip, refusePastReview()
	return s, nil
}

// requireSubmitted keeps a tag from publishing a commit that has yet to pass its review.
func requireSubmitted(ctx context.Context, w *workspace.Workspace, repo vcs.Repository, origin string, commit vcs.Revision) error {
	var root *workspace.Project
	if workspace.IsProject(w.Dir) {
		survey, err := w.Load(ctx, workspace.Selection{})
		if err != nil {
			return err
		}
		root = survey.Root
	}
	if review, _ := topics.New(ctx, w, topics.Options{}).OwnReview(root); !review.IsRequired {
		return nil
	}
	if isThere, err := isOnRemote(ctx, repo, vcs.Source{URL: origin}, commit); isThere || err != nil {
		return err
	}
	return refuseUnreviewed(commit)
}

func refuseUnreviewed(commit vcs.Revision) error {
	return refusal.New(commit.Short()+" has not passed its review", uploadAdvice)
}

func isOnOrigin(ctx context.Context, repo vcs.Repository, commit vcs.Revision) (bool, error) {
	origin, err := repo.Origin(ctx)
	if err != nil {
		return false, err
	}
	return isOnRemote(ctx, repo, vcs.Source{URL: origin}, commit)
}

// isOnRemote reports whether any branch or tag of the remote reaches a commit.
func isOnRemote(ctx context.Context, repo vcs.Repository, remote vcs.Source, commit vcs.Revision) (bool, error) {
	answer, err := vcs.PublisherOf(repo).Ask(ctx, vcs.Question{Of: remote, Revisions: []vcs.Revision{commit}})
	return answer.Reached[commit], explainRemoteFailure(err)
}
