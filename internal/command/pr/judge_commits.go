package pr

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/meta"
)

// judgeCommits makes sure that the pull request holds just the work that is pinned, and that this merges. It goes by
// git: a forge's word may be out of date, and takes two moved pins for a conflict.
func (s *set) judgeCommits(ctx context.Context, m *member) (err error) {
	if m.pins, err = s.finalPins(ctx, m); err != nil {
		m.conflicts = forge.InConflict
		return m.explainConflict(err)
	}
	joined, err := s.combine(ctx, m, m.Tip, m.BaseTip, m.pins)
	if err != nil {
		return m.explainConflict(err)
	}
	if err := cmp.Or(s.checkListings(ctx, m, joined), s.checkTip(ctx, m, joined)); err != nil {
		return err
	}
	d, err := s.diverge(ctx, m, m.pr.Tip)
	if err != nil {
		return err
	}
	if !d.clashes() {
		if err := awaitAnswer(ctx, m); err != nil {
			return err
		}
	}
	if m.repin, err = s.planRepin(ctx, m, d); err != nil {
		return err
	}
	switch m.conflicts = m.standing.Conflicts; {
	case d.clashes() || d.bothMoved() && m.conflicts != forge.NoConflict:
		m.conflicts = OnlyPins
	case m.conflicts == forge.InConflict:
		return refusal.New("the forge finds a conflict with "+m.Base, m.catchUp)
	case m.conflicts == forge.Undecided && !m.pr.IsDraft:
		m.blockers = append(m.blockers, blocker{"the forge has not yet worked out whether it can be merged", "run the command again, or see " + m.pr.URL, shortly})
	}
	return m.explainConflict(s.rehearse(ctx, m))
}

// awaitAnswer gives a forge that is still computing a few seconds. Gitea never answers for a draft.
func awaitAnswer(ctx context.Context, m *member) error {
	const longest = 4 * time.Second
	for waits := newBackOff(); m.standing.Conflicts == forge.Undecided && !m.pr.IsDraft && waits.total < longest; {
		if err := cmp.Or(waits.pause(ctx), inspect(ctx, m)); err != nil {
			return err
		}
	}
	return nil
}

// checkListings refuses if the base has meanwhile pointed a member below at another branch or repository.
func (s *set) checkListings(ctx context.Context, m *member, joined vcs.Revision) error {
	if len(m.inner) == 0 {
		return nil
	}
	project, err := s.reader.Revisions.Project(ctx, m.Component, m.Repo, joined)
	if project == nil {
		return err
	}
	byID := lookup.All(m.inner, func(inner *member) workspace.ID { return inner.Component.ID })
	for _, c := range project.Components {
		for _, inner := range byID[c.ID] {
			if was := inner.Component; inner.Tip != inner.Was && (c.NamedBranch() != was.NamedBranch() || !repourl.Same(c.Source.URL, was.Source.URL)) {
				return refusal.New(m.Base+" has meanwhile given "+inner.Path+" another branch or URL", m.catchUp)
			}
		}
	}
	return nil
}

// checkTip accepts the pinned commit and, for a project, what an earlier run has made of that. joined is the
// pinned commit merged with the base.
func (s *set) checkTip(ctx context.Context, m *member, joined vcs.Revision) error {
	if m.pr.Tip == m.Tip {
		return nil
	}
	if err := fetchTip(ctx, m.Repo, m.Source, m.remote.Address, m.pr); err != nil {
		return err
	}
	if isOurs, err := s.isRepinned(ctx, m, joined); isOurs || err != nil {
		return err
	}
	problem := "its pull request is at " + m.pr.Tip.Short() + ", and not at its pin, " + m.Tip.Short()
	if m.Component == nil || m.IsFloating() {
		problem = "its pull request is at " + m.pr.Tip.Short() + ", and yours at " + m.Tip.Short()
	}
	unpublished, _ := m.Repo.Unpublished(ctx, m.Tip)
	switch {
	case vcs.Reaches(ctx, m.Repo, m.Tip, m.pr.Tip):
		return refusal.New(problem, "push the rest: git scmproj pr create")
	case unpublished > 0 && hasHad(ctx, m):
		return refusal.New(problem, "push what you have rewritten: git scmproj pr create --force-with-lease")
	case m.Component == nil:
		return refusal.New(problem, "bring its commits in, and look at them: git scmproj pull")
	default:
		fetch := "pull --no-rebase " + git.OriginWord(ctx, m.Repo) + " " + m.remote.HeadRef(m.pr.Number)
		return refusal.New(problem, "bring its commits in, and look at them: "+vcs.CommandIn(meta.Git, s.w.FromCwd(m.Path), fetch)+"\n"+thenUpdate)
	}
}

const thenUpdate = "then: git scmproj commit -m MESSAGE && git scmproj pr create"

func hasHad(ctx context.Context, m *member) bool {
	had, _ := m.repo.BranchHasHad(ctx, m.pr.Tip)
	return had
}

// isRepinned reports whether the pull request differs from the pinned commit only by the base, and by pins of what has landed.
func (s *set) isRepinned(ctx context.Context, m *member, joined vcs.Revision) (bool, error) {
	pins, err := s.pinsAt(ctx, m, m.pr.Tip)
	isAstray := func(inner *member) bool {
		return inner.landed == "" || !vcs.Reaches(ctx, inner.Repo, m.pins[inner.name()], pins[inner.name()])
	}
	if err != nil || len(m.pins) == 0 || slices.ContainsFunc(m.pinned(), isAstray) {
		return false, err
	}
	theirs, err := s.combine(ctx, m, m.pr.Tip, m.BaseTip, m.pins)
	if err != nil {
		return false, ignoreConflict(err)
	}
	differing, err := m.repo.ChangedPaths(ctx, joined, theirs)
	return len(differing) == 0 && err == nil, err
}

// rehearse finds, before anything has landed, what would stop the repin or the forge's own rebase.
func (s *set) rehearse(ctx context.Context, m *member) (err error) {
	switch {
	case m.repin == noRepin && m.style == forge.Rebase:
		_, err = s.joiner.Join(ctx, m.ID, m.repo.ForTrials(), integrate.Request{Tip: m.pr.Tip, Other: m.BaseTip, Method: integrate.Rebase, IsTrial: true})
	case m.repin == noRepin:
	case m.standing.IsHeadClosed || m.pr.Head.Name == "" || m.pr.Head.Repository == "":
		return refusal.New("it has to get new pins, and you may not push to its branch", "ask its author to allow edits by maintainers, at "+m.pr.URL)
	default:
		if err = m.repo.CheckIdentity(ctx); err == nil && m.repin == replay {
			_, err = s.repinned(ctx, m, true)
		}
	}
	return err
}

func (m *member) explainConflict(err error) error {
	if lossy, ok := errors.AsType[*integrate.LossyRebaseError](err); ok {
		return refusal.New("a rebase would lose what its merge "+lossy.Merge.Revision.Short()+" changed", "squash it instead: git scmproj pr merge --squash")
	}
	conflict := integrate.AsConflict(err)
	if conflict == nil {
		return err
	}
	if m.conflicts = forge.InConflict; conflict.Unrelated {
		return refusal.New("it shares no history with "+m.Base+", or a shallow clone ends before the two meet", "see "+m.pr.URL)
	}
	return refusal.New("it conflicts with "+m.Base+" in "+refusal.List(conflict.Paths), m.catchUp)
}

// adviseCatchingUp says how a member gets the commits of its base.
func (s *set) adviseCatchingUp(ctx context.Context, m *member) string {
	if m.Component == nil {
		base := git.OriginWord(ctx, m.Repo) + "/" + refusal.Word(m.Base)
		return "bring the topic up to date: git scmproj rebase " + base + " && git scmproj pr create --force-with-lease"
	}
	return "bring that in: " + vcs.CommandIn(meta.Git, s.w.FromCwd(m.Path), "merge "+m.BaseTip.Short()) + "\n" + thenUpdate
}
