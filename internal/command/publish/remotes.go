package publish

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/forks"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// aim has a push go to the remote that the user named. A repository that came after remote add gets it now.
func (p *publisher) aim(ctx context.Context, s *branchPush, name string) error {
	if p.Remote == "" {
		return nil
	}
	repo, isGit := git.From(s.repo)
	if !isGit {
		return refusal.New("it is a Bazaar tree, which has no remote "+p.Remote, "push it to a branch that the project can use: git scmproj publish")
	}
	urls, err := repo.Remotes(ctx)
	if s.repo = repo.PushingTo(p.Remote); err != nil || urls[p.Remote] != "" {
		return err
	}
	fork := forks.Named(ctx, p.w, p.Remote)
	if fork.URL == "" {
		return refusal.New("it has no remote "+p.Remote, "add it everywhere: git scmproj remote add "+refusal.Word(p.Remote)+" 'URL/"+workspace.ComponentTemplate+".git'")
	}
	s.newRemote = fork.For(name)
	return nil
}

// settleRemote applies a component's push-url to the destination, and notes whether that is a fork. c is nil for the root.
func (p *publisher) settleRemote(ctx context.Context, s *branchPush, c *workspace.Component) error {
	if s.newRemote != "" {
		if s.to.URL = s.newRemote; p.DryRun {
			s.to.Remote = s.newRemote
		}
	}
	origin, err := s.repo.Origin(ctx)
	if repo, isGit := git.From(s.repo); isGit {
		s.isFork = s.to.Remote != repo.OriginName(ctx) && !repourl.Same(s.to.URL, origin) && (c == nil || !repourl.Same(s.to.URL, c.Source.URL))
	}
	if err != nil || c == nil {
		return err
	}
	url, err := p.pushURL(ctx, c)
	if url != "" && s.to.URL == origin {
		// No checkout has told the repository yet, or it has no such setting.
		if s.to.Remote, s.to.URL = url, url; s.to.Branch == "" {
			s.to.Name = url
		}
	}
	return err
}

// pushURL returns the component's push-url as the files on disk have it, and refuses if that forbids pushes.
func (p *publisher) pushURL(ctx context.Context, c *workspace.Component) (string, error) {
	c = cmp.Or(p.revisions.Today(c.ID), c)
	if c.Carries() {
		return "", refusal.New("it carries patches, so none of its commits are pushed", p.w.AdviseCarrying(c))
	}
	remotes, err := p.w.RemotesOf(ctx, c)
	if remotes.Push == meta.NoPushes {
		return "", refusal.New("it has commits to push, and "+meta.PushURLKey+" = "+meta.NoPushes+" forbids that ("+c.Config.At.String()+")",
			"pin a published commit: git scmproj update "+p.w.PathWord(c.Path)+
				"\nor allow it on this machine: git scmproj override "+p.w.WordFor(c)+" "+meta.PushURLKey+"=URL && git scmproj checkout")
	}
	return remotes.Push, err
}

// addRemotes gives the repositories the remotes that aim found lacking.
func (p *publisher) addRemotes(ctx context.Context, pushes []*branchPush) error {
	var stage journal.Stage
	for _, s := range pushes {
		if s != nil && s.newRemote != "" {
			stage = append(stage, &gitstep.Section{Path: relpath.Between(p.w.Top, s.repo.Dir()), Section: git.RemoteSection(p.Remote, s.newRemote)})
		}
	}
	if len(stage) == 0 {
		return nil
	}
	return p.writer.Change(ctx, stage)
}

// trustForks lets a pin in a fork do, where all the projects above it go to the same remote, or as after pr checkout
// each to a URL: they are then no more than a proposal. root may be nil.
func trustForks(pushes []*branchPush, root *branchPush, named string) {
	for _, s := range pushes {
		isAlike := func(above *branchPush) bool {
			return above != nil && above.isFork && (named != "" || above.to.Remote == s.to.Remote || above.to.Remote == above.to.URL && s.to.Remote == s.to.URL)
		}
		s.forkWillDo = s.isFork && isAlike(root) && !slices.ContainsFunc(pushes, func(other *branchPush) bool {
			return s.pin.component.ID.Within(other.pin.component.ID) && !isAlike(other)
		})
	}
}

// planMerged returns the push of a component's followed branch, if a topic was merged into it here. Its pin is
// published already, but only on that topic's branch, which will be deleted.
func (p *publisher) planMerged(ctx context.Context, pin *AskedPin) *branchPush {
	if pin.State != Published || pin.Unchanged || pin.inTempClone || p.Remote != "" || p.reviewOf(pin.component).IsRequired {
		return nil
	}
	s := &branchPush{path: pin.Path, repo: pin.repo, pin: pin, isOptional: true}
	var isMerged bool
	if s.to, isMerged = p.guide.RouteMerged(ctx, pin.component, pin.repo, pin.Pin, pin.answer.Tip); !isMerged || p.settleRemote(ctx, s, pin.component) != nil {
		return nil
	}
	return s
}
