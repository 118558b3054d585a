package pr

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Terms are the user's choices of how to merge.
type Terms struct {
	// Style, if empty, is the first that each repository allows.
	Style forge.Style
	// IgnoredChecks need not pass, unless the forge requires them.
	IgnoredChecks []string
}

// A verdict is whether, and how, a member's pull request can be merged now.
type verdict struct {
	isJudged  bool
	standing  forge.Standing
	conflicts forge.Conflicts
	style     forge.Style
	// pins are the final ones of a project, and repin says how it gets them.
	pins     snapshot.Pins
	repin    repin
	blockers []blocker
	// catchUp is the advice for a conflict with the base.
	catchUp string
}

// A blocker keeps a pull request from being merged.
type blocker struct {
	problem, next string
	ends          ending
}

// An ending says what it takes for a blocker to go.
type ending uint8

const (
	byWork ending = iota
	// byWaiting is for checks and reviews that others have yet to finish.
	byWaiting
	// shortly is for a forge that is still computing.
	shortly
)

func (v *verdict) block(err error) {
	refused := refusal.From(err)
	v.blockers = append(v.blockers, blocker{problem: refused.Summary, next: refused.Next})
}

func (v *verdict) isBlocked(ends ending) bool {
	return slices.ContainsFunc(v.blockers, func(b blocker) bool { return b.ends == ends })
}

func (m *member) reasons() (reasons []refusal.Reason) {
	for _, b := range m.blockers {
		reasons = append(reasons, refusal.Reason{Subject: m.Path, Problem: b.problem, Next: b.next})
	}
	return reasons
}

// judgeAll gives every member its verdict.
func (s *set) judgeAll(ctx context.Context, terms Terms) error {
	if err := s.forEach(ctx, s.unlanded(), "cannot be looked at", inspect); err != nil {
		return err
	}
	for _, m := range s.members {
		if err := s.judge(ctx, m, terms); err != nil {
			return refuseFor(m, "1 pull request cannot be looked at", err)
		}
	}
	return nil
}

func inspect(ctx context.Context, m *member) (err error) {
	if m.isOpen() {
		m.standing, err = m.remote.Inspect(ctx, m.pr)
	}
	return err
}

// judge comes after inspect, and after the verdicts on the members below.
func (s *set) judge(ctx context.Context, m *member, terms Terms) error {
	m.verdict = verdict{isJudged: true, standing: m.standing, conflicts: m.standing.Conflicts, catchUp: s.adviseCatchingUp(ctx, m)}
	switch fixed := m.whyFixed(); {
	case m.landed != "" && m.landed != m.Tip && fixed != nil:
		m.block(refusal.New("its pin, "+m.Tip.Short()+", has landed as "+m.landed.Short()+", and "+refusal.From(fixed).Summary,
			"pin the commit that it became, for a new topic: git scmproj switch "+refusal.Word(s.root.Base)+" && git scmproj pull && git scmproj update --landed"))
		return nil
	case m.landed != "":
		return nil
	case !m.isOpen():
		m.block(m.whyNoneIsOpen())
		return nil
	case m.pr.Base != m.Base:
		m.block(refusal.New("its pull request is for "+m.pr.Base+", and the project follows "+m.Base, "change its base at "+m.pr.URL+"\nor close it there, and open another: git scmproj pr create"))
		return nil
	}
	m.chooseStyle(terms.Style)
	if err := s.judgeCommits(ctx, m); err != nil {
		if _, isRefusal := errors.AsType[*refusal.Error](err); !isRefusal {
			return err
		}
		m.block(err)
	}
	m.blockers = append(m.blockers, m.ruleBlockers(terms)...)
	return nil
}

func (m *member) whyNoneIsOpen() error {
	const create = "git scmproj pr create"
	switch {
	case m.whyNoRemote != nil:
		return m.whyNoRemote
	case m.pr == nil:
		return refusal.New("it has no pull request", "open one: "+create)
	case m.pr.State == forge.Closed:
		return refusal.New(m.pr.URL+" was closed", "reopen it there, or open another: "+create)
	default:
		return refusal.New("it has commits that "+m.pr.URL+" was merged without", "open another: "+create)
	}
}

func (m *member) chooseStyle(asked forge.Style) {
	allowed, fixed := m.standing.Styles, m.whyFixed()
	if m.style = cmp.Or(asked, cmp.Or(allowed...), forge.MergeCommit); fixed != nil && m.style != forge.MergeCommit {
		next := "keep its commits: git scmproj pr merge"
		if !slices.Contains(allowed, forge.MergeCommit) {
			next = "merge it at " + m.pr.URL + "; then, for what is left to do: git scmproj pr merge"
		}
		m.block(refusal.New("a "+string(m.style)+" would replace its pin, and "+refusal.From(fixed).Summary, next))
	} else if len(allowed) == 0 {
		m.block(refusal.New("its repository allows no way to merge that we know", "merge it at "+m.pr.URL))
	} else if !slices.Contains(allowed, m.style) {
		m.block(refusal.New("its repository allows no "+string(m.style), "merge each in a way that it allows: git scmproj pr merge"))
	}
}

// ruleBlockers lists what the forge's rules, and the checks, have against an open pull request.
func (m *member) ruleBlockers(terms Terms) (blockers []blocker) {
	add := func(ends ending, problem, next string) { blockers = append(blockers, blocker{problem, next, ends}) }
	url := m.pr.URL
	if m.pr.IsDraft {
		add(byWork, "it is a draft", "end that everywhere: git scmproj pr create --ready")
	}
	switch m.standing.Review {
	case forge.ChangesRequested:
		add(byWork, "a reviewer has asked for changes", "see "+url)
	case forge.ReviewRequired:
		add(byWaiting, "it needs approval", "ask for that at "+url)
	default:
	}
	// A check of the pins can pass only once those have landed, so the forge's word on it counts only then.
	isEarly := slices.ContainsFunc(m.pinned(), func(inner *member) bool { return inner.landed == "" }) || m.repin != noRepin
	for _, check := range m.standing.Checks {
		next := "see " + cmp.Or(check.URL, url)
		if !check.IsRequired {
			next += "\nor merge without it: git scmproj pr merge" + terms.flags() + " --ignore-check " + refusal.Word(check.Name)
		}
		switch {
		case check.State == forge.Passed, slices.Contains(terms.IgnoredChecks, check.Name) && (!check.IsRequired || isEarly):
		case check.State == forge.Failed:
			add(byWork, "its check "+check.Name+" has failed", next)
		default:
			add(byWaiting, "its check "+check.Name+" has not finished", next)
		}
	}
	if m.standing.IsBehind {
		add(byWork, "it has to be up to date with "+m.Base, m.catchUp)
	}
	for _, obstacle := range m.standing.Obstacles {
		add(byWork, obstacle, "see "+url)
	}
	return blockers
}

// flags returns the terms as the user types them.
func (t Terms) flags() (text string) {
	if t.Style != "" {
		text = " --" + string(t.Style)
	}
	for _, name := range t.IgnoredChecks {
		text += " --ignore-check " + refusal.Word(name)
	}
	return text
}
