package publish

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// pushAll pushes the deepest level first, and holds back each project with a failure below it.
func (p *publisher) pushAll(ctx context.Context, pushes []*plannedPush, root *plannedPush) error {
	var failed []*plannedPush
	// Outer pins come first in the list.
	for len(pushes) > 0 {
		depth := pushes[len(pushes)-1].pin.depth
		start := slices.IndexFunc(pushes, func(s *plannedPush) bool { return s.pin.depth == depth })
		level := slices.DeleteFunc(slices.Clone(pushes[start:]), func(s *plannedPush) bool {
			return slices.ContainsFunc(failed, func(inner *plannedPush) bool { return inner.pin.component.ID.Within(s.pin.component.ID) })
		})
		pushes = pushes[:start]
		workspace.AskRemotes(ctx, p.w, level, func(s *plannedPush) string { return s.path }, func(s *plannedPush) bool { return p.push(ctx, s) })
		for _, s := range level {
			if p.recordPush(s); s.err != nil && s.isOptional {
				p.warnOfUnmerged(s)
			} else if s.err != nil {
				failed = append(failed, s)
			}
		}
	}
	if len(failed) == 0 && root != nil {
		if root.pushed == nil && !p.push(ctx, root) {
			failed = append(failed, root)
		}
		p.recordPush(root)
	}
	return p.refuseAfterFailure(failed)
}

// push pushes a branch, and makes sure that the project's URL then has the pin.
func (p *publisher) push(ctx context.Context, s *plannedPush) bool {
	if s.err = s.barred; s.err != nil {
		return false
	}
	if s.isUpload {
		return p.upload(ctx, s)
	}
	if s.isFork {
		s.missing, s.err = p.filesToSend(ctx, s.path, s.repo, s.to)
	}
	if s.err == nil {
		s.err = p.sendMissing(ctx, s)
	}
	if s.err != nil {
		return false
	}
	if s.isFilesOnly {
		return p.DryRun || p.confirm(ctx, s)
	}
	s.to.DryRun, s.to.WithoutTags = p.DryRun, p.Tags || p.hasBrokenCommits(ctx, s)
	pushed, err := p.send(ctx, s)
	if err != nil {
		s.err = p.explainPush(s, err)
		return false
	}
	if s.pushed = &pushed; s.pin == nil || s.tag != "" && s.pin.State == Published {
		return true
	}
	if s.forkWillDo && s.pin.State == Unpublished {
		s.pin.State = Forked
		return true
	}
	if url, _ := p.pushURL(ctx, s.pin.component); p.DryRun && s.to.URL != url && !repourl.Same(s.to.URL, s.pin.component.Source.URL) {
		p.w.Warn(s.path + ": its push goes to " + s.to.URL + "\nthe projects above are held back unless " + s.pin.component.Source.URL + " then has the pin")
	}
	return p.DryRun || p.tookPin(ctx, s) || p.confirm(ctx, s)
}

// send makes the push. Two components of one repository take turns, as they may be for one branch.
func (p *publisher) send(ctx context.Context, s *plannedPush) (vcs.Pushed, error) {
	turn, _ := p.turns.Get(repourl.Identity(s.to.URL), func() (*sync.Mutex, error) { return &sync.Mutex{}, nil })
	turn.Lock()
	defer turn.Unlock()
	if repo, isGit := git.From(s.repo); isGit && s.tag != "" {
		return repo.SendTag(ctx, s.to, s.tag, s.object)
	}
	replaces := p.Proposed[p.idOf(s)].Replaces
	pushed, err := vcs.PublisherOf(s.repo).Push(ctx, s.to, p.Lease)
	if rejected, ok := errors.AsType[*vcs.RejectedError](err); ok && rejected.Behind && replaces != "" {
		to := s.to
		to.Replaces = replaces
		return vcs.PublisherOf(s.repo).Push(ctx, to, false)
	}
	return pushed, err
}

// tookPin reports whether the push went to the project's own URL and held the pin, so that there is no need to ask
// again. It is false after an upload to git-lfs, which may have gone to another server.
func (p *publisher) tookPin(ctx context.Context, s *plannedPush) bool {
	repo, isGit := git.From(s.repo)
	if !isGit || len(s.missing) > 0 || s.pin.ownName != "" || !s.pushed.IsAsAsked || !repo.PushesOnlyTo(ctx, s.to, s.pin.component.Source.URL) {
		return false
	}
	for _, revision := range append(slices.Collect(maps.Keys(s.pin.earlier)), s.pin.Pin) {
		if vcs.Reaches(ctx, repo, s.to.Tip, revision) {
			s.pin.answer.Reached[revision] = true
		}
	}
	if s.pin.answer.Reached[s.pin.Pin] {
		s.pin.State = Published
	}
	return s.pin.State == Published
}

// confirm asks the project's URL about a pin again, after its push.
func (p *publisher) confirm(ctx context.Context, s *plannedPush) bool {
	p.ask(ctx, s.pin)
	if p.askForFiles(ctx, s.pin); s.pin.State == Unpublished {
		s.err = refusal.New("it is pushed to "+cmp.Or(s.to.URL, "its origin")+", but "+p.sayMissing(s.pin),
			"have it merged there, or push it there yourself; then: "+p.again())
	} else {
		s.err = explainRemoteFailure(s.pin.err)
	}
	return s.err == nil
}
