package publish

import (
	"cmp"
	"context"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/proposal"
)

// A base is the commit of the root that a push builds on. Its pins were checked when it was pushed.
type base struct {
	listings *workspace.Listings
	// proposed names the pins that are asked about all the same.
	proposed map[workspace.ID]proposal.Push
	// likely is the commit according to the remote-tracking branches. sure waits for the answer of the root's remote,
	// which is asked while other work goes on.
	likely vcs.Revision
	sure   func() (git.PushBase, error)
}

// findBase starts asking what the remote of root's push has. It returns nil if every pin is to be asked about.
func (p *publisher) findBase(ctx context.Context, root *plannedPush, revision vcs.Revision) *base {
	if p.Recheck || revision == "" || root != nil && root.barred != nil {
		return nil
	}
	known := func(revision vcs.Revision) *base {
		sure := func() (git.PushBase, error) { return git.PushBase{Revision: revision}, nil }
		return &base{listings: p.revisions.Listings(), proposed: p.Proposed, likely: revision, sure: sure}
	}
	if root == nil {
		return known(p.lastBase(ctx, revision))
	}
	// Where the remote gives no answer every pin is asked about, and the push says what is wrong.
	to := root.to
	to.Remote = cmp.Or(root.newRemote, to.Remote)
	repo, isGit := git.From(root.repo)
	if !isGit {
		answer, _ := vcs.PublisherOf(root.repo).Ask(ctx, vcs.Question{Of: vcs.Source{URL: to.URL}})
		return known(answer.Tip)
	}
	if root.isFork {
		// A fork's branches may have pins that are only in other forks.
		return known(repo.LastSeen(ctx, vcs.Source{}))
	}
	b := known(repo.LastPushBase(ctx, to))
	b.sure = sync.OnceValues(func() (git.PushBase, error) {
		answer, err := repo.AskPushBase(ctx, to)
		if vcs.FailedAs(err, vcs.Denied) {
			// Each further remote might ask the user again, for a push that cannot be made.
			return git.PushBase{Revision: b.likely}, err
		}
		return answer, nil
	})
	go func() { _, _ = b.sure() }()
	return b
}

// lastBase is the base of a root that is not pushed, as its revision is published. That may be on another branch.
func (p *publisher) lastBase(ctx context.Context, revision vcs.Revision) vcs.Revision {
	if repo, isGit := git.From(p.w.Repo); isGit {
		if to, err := repo.Destination(ctx, revision); err == nil {
			return repo.LastPushBase(ctx, to)
		}
	}
	return revision
}

// askLevel calls ask for each pin, once it is known whether the pin is Unchanged.
func (a *pinAsker) askLevel(ctx context.Context, level []*AskedPin, b *base, ask func(*AskedPin)) {
	askRemotes := func(pins []*AskedPin) {
		workspace.AskRemotes(ctx, a.w, pins, func(pin *AskedPin) string { return pin.Path }, func(pin *AskedPin) bool { ask(pin); return true })
	}
	if b == nil {
		askRemotes(level)
		return
	}
	same, changed := a.sortByBase(ctx, level, b, b.likely)
	askRemotes(changed)
	if sure, _ := b.sure(); sure.Revision != b.likely {
		same, changed = a.sortByBase(ctx, same, b, sure.Revision)
		askRemotes(changed)
	}
	parallel.Map(a.w.DiskJobs(), same, func(pin *AskedPin) bool { pin.Unchanged = true; ask(pin); return true })
}

func (a *pinAsker) sortByBase(ctx context.Context, pins []*AskedPin, b *base, revision vcs.Revision) (same, changed []*AskedPin) {
	for i, isSame := range parallel.Map(a.w.DiskJobs(), pins, func(pin *AskedPin) bool { return a.isUnchanged(ctx, b, revision, pin) }) {
		if isSame {
			same = append(same, pins[i])
		} else {
			changed = append(changed, pins[i])
		}
	}
	return same, changed
}

// isUnchanged reports whether a revision of the root has the same pin from the same place, and nothing here casts doubt on it.
func (a *pinAsker) isUnchanged(ctx context.Context, b *base, revision vcs.Revision, pin *AskedPin) bool {
	c := pin.component
	was := b.listings.At(ctx, a.w.ID, a.w.Repo, revision, c.ID)
	if was == nil || was.Pin != c.Pin || was.Wanted != c.Wanted || was.Source.URL != c.Source.URL || was.Source.Branch != c.Source.Branch {
		return false
	}
	isUsersOwn := pin.ownName != "" || pin.Pin != c.Pin && string(pin.Pin) != c.Wanted
	if isUsersOwn || b.proposed[c.ID].IsNeeded {
		return false
	}
	repos := a.revisions.Repos(c.ID)
	if len(repos) == 0 {
		// Its patches may have changed, and only a clone shows whether they apply.
		return !c.Carries() && len(pin.earlier) == 0
	}
	for earlier := range pin.earlier {
		if !vcs.Reaches(ctx, repos[0], pin.Pin, earlier) {
			return false
		}
	}
	// Plain git may have pushed the root without it.
	unpublished, err := repos[0].Unpublished(ctx, pin.Pin)
	return unpublished == 0 && err == nil
}

// askAboutChanged is askAbout for a push of the root, which may be nil. It notes if that push would change nothing.
func (p *publisher) askAboutChanged(ctx context.Context, root *plannedPush, revision vcs.Revision) error {
	b := p.findBase(ctx, root, revision)
	p.warnOfUncommitted(ctx)
	err := p.askAbout(ctx, nil, p.w.Repo, revision, b)
	if b == nil {
		return err
	}
	sure, denied := b.sure()
	if denied != nil {
		return workspace.RootRefusal(p.w, "nothing was pushed", explainRemoteFailure(denied))
	}
	if sure.IsSettled && len(root.missing) == 0 {
		root.pushed = &vcs.Pushed{UpToDate: true}
	}
	return err
}
