package publish

import (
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

// useNamedRemote has a push go to the remote that the user named. A repository that came after remote add gets it now.
func (p *publisher) useNamedRemote(ctx context.Context, s *plannedPush, name string) error {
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

// applyPushURL applies a component's push-url to the destination, and notes whether that is a fork. c is nil for the root.
func (p *publisher) applyPushURL(ctx context.Context, s *plannedPush, c *workspace.Component) error {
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
		// No checkout has set remote.origin.pushurl yet, or this is a Bazaar tree, which has none.
		if s.to.Remote, s.to.URL = url, url; s.to.Branch == "" {
			s.to.Name = url
		}
	}
	return err
}

// pushURL returns the component's push-url as the files on disk have it, and refuses if that forbids pushes.
func (p *publisher) pushURL(ctx context.Context, c *workspace.Component) (string, error) {
	c = p.onDisk(c)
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

// addRemotes gives the repositories the remotes that useNamedRemote found lacking.
func (p *publisher) addRemotes(ctx context.Context, pushes []*plannedPush) error {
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

// allowForks accepts a pin that only a fork has, if every project above it goes to a fork too: to a remote of the same
// name or, as after pr checkout, to a bare URL. Such pushes are only a proposal. named is --remote, and root may be nil.
func allowForks(pushes []*plannedPush, root *plannedPush, named string) {
	for _, s := range pushes {
		isAlike := func(above *plannedPush) bool {
			return above != nil && above.isFork && (named != "" || above.to.Remote == s.to.Remote || above.to.Remote == above.to.URL && s.to.Remote == s.to.URL)
		}
		s.forkWillDo = s.isFork && isAlike(root) && !slices.ContainsFunc(pushes, func(other *plannedPush) bool {
			return s.pin.component.ID.Within(other.pin.component.ID) && !isAlike(other)
		})
	}
}
