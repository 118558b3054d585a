package publish

import (
	"cmp"
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A plannedPush is a branch, a tag or a change to push, and what came of that. pin is nil for the root.
type plannedPush struct {
	path string
	repo vcs.Repository
	to   vcs.Destination
	pin  *AskedPin
	// tag, if set, is pushed in place of a branch, and object is what its ref holds.
	tag    string
	object vcs.Revision
	// first, unless nil, puts the tree on the branch to push.
	first *topics.Placement
	// missing holds the LFS files to upload first.
	missing []git.LFSFile
	// isFilesOnly is set for a pin that needs no more than that.
	isFilesOnly bool
	// newRemote is the URL of the named remote, if the repository has yet to get that.
	newRemote string
	// isFork is set for a push to another repository than the project's own, and forkWillDo if the pin need be nowhere else.
	isFork, forkWillDo bool
	// isOptional is set for the push of a merged topic, whose failure holds nothing back.
	isOptional bool
	// isUpload is set for a push to Gerrit's refs/for.
	isUpload bool
	// barred, if set, is why it must not be made. That holds back the projects above, and no other push.
	barred error
	// pushed is nil until the server has taken the branch.
	pushed *vcs.Pushed
	err    error
}

// idOf returns the ID of the component or root that is pushed.
func (p *publisher) idOf(s *plannedPush) workspace.ID {
	if s.pin == nil {
		return p.w.ID
	}
	return s.pin.component.ID
}

// planRoot returns nil for a root that is no repository, or that needs no push.
func (p *publisher) planRoot(ctx context.Context) (*plannedPush, error) {
	repo := p.w.Repo
	if repo == nil {
		return nil, nil
	}
	at, err := repo.Position(ctx)
	if err != nil {
		return nil, err
	}
	if at.Revision == "" {
		return nil, refusal.New("it has no commit yet", "make one: git scmproj commit -m MESSAGE")
	}
	if p.w.Kind == workspace.Manifest && p.guide.Topic() == "" {
		// Few who work on its components may push to a manifest's repository.
		if unpublished, err := repo.Unpublished(ctx, at.Revision); unpublished == 0 {
			return nil, err
		}
	}
	s := &plannedPush{path: p.w.RepoPath, repo: repo}
	if p.isRootUnderReview() {
		return p.barRoot(ctx, s, at.Revision)
	}
	if self := p.guide.Subproject(); self != nil {
		err = p.route(ctx, s, self, at.Revision)
	} else {
		err = p.routeRoot(ctx, s, at.Revision)
	}
	if errors.Is(err, vcs.ErrNoBranch) || err == nil && s.first == nil && s.to.Branch != at.Branch {
		return nil, refusal.New("it is on no branch", "start one here: git scmproj switch -c BRANCH")
	}
	return s, err
}

// checkRootContents notes the LFS files that the root's push needs, and refuses if nobody else could get one of those
// or a submodule's commit. A fork is asked for its files only when it is pushed to.
func (p *publisher) checkRootContents(ctx context.Context, root *plannedPush) (err error) {
	if !root.isFork && root.barred == nil {
		if root.missing, err = p.filesToSend(ctx, root.path, root.repo, root.to); err != nil {
			return err
		}
	}
	if count, err := root.repo.Unpublished(ctx, root.to.Tip); count == 0 {
		return err
	}
	return p.checkSubmodules(ctx, root.path, root.repo, root.to.Tip)
}

// planPushes refuses, before anything is pushed, the pins that a push would not publish.
func (p *publisher) planPushes(ctx context.Context) ([]*plannedPush, error) {
	var pushes []*plannedPush
	var reasons []refusal.Reason
	for _, pin := range p.report.Pins {
		s := &plannedPush{path: pin.Path, repo: pin.repo, pin: pin, missing: pin.missing, isFilesOnly: pin.lacksOnlyFiles(), err: explainRemoteFailure(pin.err)}
		proposed, isDecided := p.Proposed[pin.component.ID]
		isProposed := proposed.IsNeeded
		if isDecided && !isProposed && len(pin.missing) == 0 {
			continue
		}
		if pin.State == Unpublished || pin.State == Published && isProposed {
			if s.isFilesOnly = s.isFilesOnly && !isProposed; pin.State == Unpublished {
				s.err = p.whyNotPushable(ctx, pin)
			}
			if s.err == nil && !s.isFilesOnly {
				s.err = p.routePin(ctx, s)
			}
			if pin.isProject || vcs.HoldsPatches(s.to.Branch) {
				// After the pin come pins that nobody has checked, or the commits that the user has kept back from a patch.
				s.to.Tip = pin.Pin
			}
			pushes = append(pushes, s)
		} else if merged := p.planMerged(ctx, pin); merged != nil {
			pushes = append(pushes, merged)
		}
		if s.err = cmp.Or(s.err, p.checkEarlierGitlinks(ctx, pin)); s.err != nil {
			reasons = append(reasons, refusal.Because(pin.Path, s.err))
		}
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: "nothing was pushed: " + refusal.Count(len(reasons), "pin") + " cannot be published", Reasons: reasons}
	}
	return pushes, nil
}

// planMerged returns the push of a component's followed branch, if a topic was merged into it here. Its pin is
// published already, but only on that topic's branch, which will be deleted.
func (p *publisher) planMerged(ctx context.Context, pin *AskedPin) *plannedPush {
	if pin.State != Published || pin.Unchanged || pin.inTempClone || p.Remote != "" || p.isUnderReview(pin.component) {
		return nil
	}
	s := &plannedPush{path: pin.Path, repo: pin.repo, pin: pin, isOptional: true}
	var isMerged bool
	if s.to, isMerged = p.guide.RouteMerged(ctx, pin.component, pin.repo, pin.Pin, pin.answer.Tip); !isMerged || p.applyPushURL(ctx, s, pin.component) != nil {
		return nil
	}
	return s
}
