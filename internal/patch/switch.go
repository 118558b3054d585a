package patch

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// SwitchOptions say where to switch. Patch and To may be empty where there is one answer.
type SwitchOptions struct {
	Component, Patch, To string
}

// A Switch is the way from a patch to a release branch that has it.
type Switch struct {
	Subject
	Patch  string `json:"patch"`
	Branch string `json:"branch"`
	// Carried counts the user's other commits.
	Carried int `json:"carried"`

	patch *library.Patch
}

// Switched is the result of Session.Switch.
type Switched struct {
	Switch
	DryRun  bool            `json:"dryRun"`
	Actions []engine.Action `json:"actions"`
}

// Switch moves a component to the release branch that has the user's patch, with their other commits.
func (s *Session) Switch(ctx context.Context, options SwitchOptions) (*Switched, error) {
	c, unlock, err := s.locked(ctx, options.Component)
	if err != nil {
		return nil, err
	}
	defer unlock()
	m, err := c.startMove(ctx)
	if err != nil {
		return nil, err
	}
	if err := c.openOne(ctx, library.Options{Wanted: []string{options.To}}); err != nil {
		return nil, err
	}
	p, err := m.patchToLeave(ctx, options.Patch)
	if err != nil {
		return nil, err
	}
	branch, err := c.releaseToEnter(ctx, p, options.To)
	if err != nil {
		return nil, err
	}
	planned, err := m.switchTo(ctx, p, branch)
	if err != nil {
		return nil, err
	}
	switched := &Switched{Switch: *planned, DryRun: s.DryRun}
	if switched.Actions, err = m.apply(ctx, "patch switch", nil); err != nil {
		return nil, err
	}
	return switched, c.letGo(p)
}

// letGo stops following a patch.
func (c *component) letGo(p *library.Patch) error {
	p.Held = nil
	return c.remember(func(l *ledger.Ledger) { delete(l.Held, p.Name) })
}

// held returns the patches that the user follows here, the one whose branch they are on first.
func (c *component) held(at vcs.Position) []*library.Patch {
	var held []*library.Patch
	for _, p := range c.lib.Patches {
		_, isNamed := c.ledger.Held[p.Name]
		switch isOn := at.Branch == p.Branch() && (p.Held != nil || !isNamed && p.Label == p.Name && at.Branch != c.Source.Branch); {
		case isOn:
			held = slices.Insert(held, 0, p)
		case p.Held != nil:
			held = append(held, p)
		}
	}
	return held
}

func (m *move) patchToLeave(ctx context.Context, word string) (*library.Patch, error) {
	if word != "" {
		return m.lib.Find(word)
	}
	held := m.held(m.from)
	if len(held) == 0 {
		return nil, refusal.New(m.Path+" holds no patch that you sent or kept", "see them all: "+m.command("patch list"))
	}
	for _, p := range held {
		if releases, err := m.lib.ReleasesOf(ctx, p); len(releases) > 0 || err != nil {
			return p, err
		}
	}
	return held[0], nil
}

// releaseToEnter prefers a branch that the user subscribes to, then the one that the component follows.
func (c *component) releaseToEnter(ctx context.Context, p *library.Patch, named string) (string, error) {
	releases, err := c.lib.ReleasesOf(ctx, p)
	if err != nil {
		return "", err
	}
	if named != "" {
		if _, err := c.branchTip(named); err != nil || slices.Contains(releases, named) {
			return named, err
		}
		return "", refusal.New(named+" does not have the patch "+p.Label, "see where it is: "+c.command("patch list"))
	}
	for _, branch := range append(slices.Clone(c.subscription.Branches), cmp.Or(c.Source.Branch, c.lib.Default())) {
		if slices.Contains(releases, branch) {
			return branch, nil
		}
	}
	switch len(releases) {
	case 0:
		return "", refusal.New("the patch "+p.Label+" has not reached a release branch yet", "git scmproj pull will tell you when it has")
	case 1:
		return releases[0], nil
	}
	return "", refusal.New(fmt.Sprintf("the patch %s is in %s", p.Label, refusal.List(releases)), "choose one: "+c.command("patch switch", p.Label, "--to", releases[0]))
}

// switchTo leaves behind the patch and what came from the library. It takes along the user's commits,
// and their other patches until the branch has those too.
func (m *move) switchTo(ctx context.Context, p *library.Patch, branch string) (*Switch, error) {
	head, target := m.from.Revision, m.lib.Branches[branch]
	given, err := m.givenTips(ctx)
	if err != nil {
		return nil, err
	}
	loose, err := m.lib.Split(ctx, head, m.knownTips(given))
	if err != nil {
		return nil, err
	}
	own := library.IDs(loose.Plain())
	// A pull rebases a patch that went by file, and so leaves copies of its commits.
	for _, other := range []vcs.Revision{p.Tip, target} {
		unapplied, err := m.repo.Unapplied(ctx, head, other)
		if err != nil {
			return nil, err
		}
		own = slices.DeleteFunc(own, func(id vcs.Revision) bool { return !slices.Contains(unapplied, id) })
	}
	waiting, err := m.waitingPatches(ctx, target, given)
	if err != nil {
		return nil, err
	}
	m.to.Revision = target
	err = m.replay(ctx, waiting, own)
	if conflict := asConflict(err); conflict != nil {
		return nil, refusal.New(
			fmt.Sprintf("%s is as it was: your other commits conflict with %s in %s", m.Path, branch, refusal.List(conflict.Paths)),
			"settle it by hand: "+m.git("rebase --onto", target.Short(), loose.Nearest[0].Short())+"\nthen: "+m.command("patch switch", p.Label, "--to", branch))
	}
	if err != nil {
		return nil, err
	}
	return &Switch{Subject: m.subject(), Patch: p.Label, Branch: branch, Carried: len(own), patch: p}, m.endOn(ctx, branch)
}

// givenTips lists the releases, and the pins unless they are commits of the user's own.
func (c *component) givenTips(ctx context.Context) ([]vcs.Revision, error) {
	tips := c.lib.Released()
	for _, pin := range c.lib.Pins {
		if !pin.IsGit() {
			continue
		}
		if own, err := c.repo.Unpublished(ctx, pin); err != nil {
			return nil, err
		} else if own == 0 {
			tips = append(tips, pin)
		}
	}
	return tips, nil
}

// waitingPatches returns the tips of the patches that the user has taken in, and that target lacks.
func (m *move) waitingPatches(ctx context.Context, target vcs.Revision, given []vcs.Revision) ([]vcs.Revision, error) {
	taken, err := m.repo.Lineage(ctx, m.from.Revision, given...)
	if err != nil {
		return nil, err
	}
	var tips []vcs.Revision
	for _, p := range m.lib.Patches {
		tip, err := m.takenOf(ctx, p, library.IDs(taken))
		if err != nil {
			return nil, err
		}
		if tip == "" {
			continue
		}
		if isIn, err := m.lib.IsIn(ctx, p, target); err != nil {
			return nil, err
		} else if !isIn {
			tips = append(tips, tip)
		}
	}
	return tips, nil
}

// takenOf returns the newest of a patch's own commits that the user's state holds, or "".
func (m *move) takenOf(ctx context.Context, p *library.Patch, taken []vcs.Revision) (vcs.Revision, error) {
	contents, err := m.lib.Contents(ctx, p)
	if err != nil {
		return "", err
	}
	for _, commit := range slices.Backward(contents.Commits) {
		if slices.Contains(taken, commit.Revision) {
			return commit.Revision, nil
		}
	}
	if p.Held == nil {
		return "", nil
	}
	// It may have been rewritten since, or be in another release branch.
	if holds, err := m.repo.Contains(ctx, m.from.Revision, p.Held.Tip); !holds {
		return "", err
	}
	return p.Held.Tip, nil
}
