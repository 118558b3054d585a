package pr

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A Landing is one pr merge. Merge may be called again after a *Waiting, and then goes on with the same commit.
type Landing struct {
	Env
	Terms

	at vcs.Position
	// actions holds what earlier calls have done.
	actions map[workspace.ID][]Action
}

type lander struct {
	*set
	*Landing
	writer *engine.Writer
}

// Merge checks that every pull request can be merged, and then lands them, innermost first. With an error there is
// a report too, if the pull requests were found.
func (l *Landing) Merge(ctx context.Context, w *engine.Writer) (_ *Report, err error) {
	if l.actions == nil {
		if l.at, err = onTopic(ctx, w.Workspace, l.Env); err != nil {
			return nil, err
		}
		l.actions = map[workspace.ID][]Action{}
	}
	s, err := readSet(ctx, w.Workspace, l.Env, l.at, "")
	if err != nil {
		return nil, err
	}
	defer s.close()
	for _, m := range s.members {
		m.actions = l.actions[m.ID]
	}
	err = (&lander{set: s, Landing: l, writer: w}).landAll(ctx)
	for _, m := range s.members {
		l.actions[m.ID] = m.actions
	}
	return s.report(l.DryRun), err
}

func (l *lander) landAll(ctx context.Context) error {
	if len(l.unlanded()) == 0 && len(l.linked()) == 0 {
		return refusal.New(l.set.at.Branch+" has no commit that "+l.root.Base+" lacks", "see which topics there are: git scmproj branch")
	}
	if err := l.checkAll(ctx); err != nil {
		return err
	}
	for _, m := range l.unlanded() {
		if l.DryRun {
			if m.repin != noRepin {
				m.actions = append(m.actions, Repinned)
			}
			m.actions = append(m.actions, Merged)
		} else if err := l.land(ctx, m); errors.Is(err, errBlocked) {
			return l.refuseBlocked([]*member{m})
		} else if err != nil {
			return l.refuse([]refusal.Reason{refusal.Because(m.Path, err)}, "Running the same command again does what is left.")
		}
	}
	for _, m := range l.members {
		if m.isOpen() && m.landed != "" {
			l.w.Warn(m.pr.Base + " of " + m.title() + " has its changes already, so " + m.pr.URL + " can be closed")
		}
	}
	if astray := slices.DeleteFunc(slices.Clone(l.members), func(m *member) bool { return !m.isBlocked(byWork) }); len(astray) > 0 {
		return l.refuseBlocked(astray)
	}
	return nil
}

// checkAll refuses unless all can be merged.
func (l *lander) checkAll(ctx context.Context) error {
	for _, m := range l.unlanded() {
		if m.isOpen() {
			if err := m.remote.RequireLogin(ctx); err != nil {
				return l.refuse([]refusal.Reason{refusal.Because(m.Path, err)}, "")
			}
		}
	}
	for start, isFirst := time.Now(), true; ; isFirst = false {
		if err := l.judgeAll(ctx, l.Terms); err != nil {
			return l.refuseAfter(err)
		}
		// Once the root has landed, each merge below can only mend its pins.
		blocked := slices.DeleteFunc(slices.Clone(l.members), func(m *member) bool { return len(m.blockers) == 0 || m.landed != "" && l.root.landed != "" })
		if len(blocked) == 0 {
			return nil
		}
		// Judging pauses for a forge that is still computing.
		if slices.ContainsFunc(blocked, func(m *member) bool { return m.isBlocked(byWork) || m.isBlocked(byWaiting) }) || time.Since(start) > patience {
			return l.refuseBlocked(blocked)
		}
		if isFirst {
			blocked[0].noteWaiting(l.Note)
		}
	}
}

var errBlocked = errors.New("it has blockers")

// land merges one pull request. Whenever that, or its base, may have changed, it is judged anew.
func (l *lander) land(ctx context.Context, m *member) (err error) {
	isJudged := len(m.inner) == 0
	noteWaiting := sync.OnceFunc(func() { m.noteWaiting(l.Note) })
	for start, waits := time.Now(), newBackOff(); ; isJudged = false {
		if !isJudged {
			if err := l.judgeAnew(ctx, m); m.landed != "" || err != nil {
				return err
			}
		}
		base := m.BaseTip
		switch {
		case m.isBlocked(byWork), m.isBlocked(byWaiting) && m.repin == noRepin:
			return errBlocked
		case m.repin != noRepin:
			err = l.pushRepinned(ctx, m)
		case m.isBlocked(shortly):
			noteWaiting()
			err = errBlocked
		default:
			if err = l.mergeOne(ctx, m); err == nil || !l.isWorthRetry(ctx, m, base, err) {
				return err
			}
		}
		if rejected, ok := errors.AsType[*vcs.RejectedError](err); err != nil && m.repin != noRepin && (!ok || !rejected.Behind) {
			return err
		}
		if time.Since(start) > patience {
			return cmp.Or(err, errors.New(m.Base+" keeps moving"))
		}
		if err := waits.pause(ctx); err != nil {
			return err
		}
	}
}

func (l *lander) judgeAnew(ctx context.Context, m *member) error {
	if err := m.reread(ctx); err != nil {
		return err
	}
	if err := m.FetchBase(ctx); err != nil {
		return err
	}
	if err := l.findLanded(ctx, m); err != nil {
		return err
	}
	return l.judge(ctx, m, l.Terms)
}

// isWorthRetry reports whether a merge that failed is worth a new verdict, as when someone else's came first.
func (l *lander) isWorthRetry(ctx context.Context, m *member, base vcs.Revision, err error) bool {
	if errors.Is(err, forge.ErrNotYet) {
		return true
	}
	tip := m.pr.Tip
	if m.reread(ctx) != nil || m.FetchBase(ctx) != nil {
		return false
	}
	return !m.isOpen() || m.pr.Tip != tip || m.BaseTip != base
}

// mergeOne has the forge merge, and then sees for itself that the branch has the work.
func (l *lander) mergeOne(ctx context.Context, m *member) error {
	if err := m.remote.Merge(ctx, m.pr, m.style); err != nil {
		return err
	}
	m.actions = append(m.actions, Merged)
	return m.await(ctx, "the merge", func() (bool, error) {
		if m.pr.State != forge.Merged {
			return false, nil
		}
		err := l.findLanded(ctx, m)
		return m.landed != "", err
	})
}

// pushRepinned gives a project's pull request its final pins, unless someone has pushed there meanwhile.
func (l *lander) pushRepinned(ctx context.Context, m *member) error {
	tip, err := l.repinned(ctx, m, false)
	if err != nil {
		return m.explainConflict(err)
	}
	was := m.pr.Tip
	if err := m.repo.ReplaceBranch(ctx, vcs.RemoteBranch{Remote: l.headRemote(ctx, m), Branch: m.pr.Head.Name}, was, tip); err != nil {
		return err
	}
	if !slices.Contains(m.actions, Repinned) {
		m.actions = append(m.actions, Repinned)
	}
	if err := l.writer.Record(&journal.Push{Path: l.w.Place(m.Path), Name: m.pr.Head.Name, Revision: tip}); err != nil {
		l.w.Warn(m.Path + " is pushed, but history will not show it: " + err.Error())
	}
	return m.await(ctx, "the push", func() (bool, error) { return m.pr.Tip != was, nil })
}

// headRemote returns the remote, or else the URL, of the repository that a pull request comes from.
func (l *lander) headRemote(ctx context.Context, m *member) string {
	urls, _ := m.repo.Remotes(ctx)
	for _, name := range slices.Sorted(maps.Keys(urls)) {
		if head, isThere := headAt(l.hosts, m.remote, urls[name], m.pr.Head.Name); isThere && sameHead(head, m.pr.Head) {
			return name
		}
	}
	return m.remote.Beside(m.Source.URL, m.pr.Head.Repository)
}
