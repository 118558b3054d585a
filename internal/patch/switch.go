package patch

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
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
	// Merged is set when the branch was merged into the user's history, which cannot be replayed.
	Merged bool `json:"merged"`
	// SavedOn is a new branch with the commits that the local Branch had, if they do not all live on.
	SavedOn string `json:"savedOn,omitempty"`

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
	m, err := s.startMove(ctx, options.Component)
	if err != nil {
		return nil, err
	}
	if err := m.openOne(ctx, library.Options{Wanted: []string{options.To}}); err != nil {
		return nil, err
	}
	p, err := m.patchToLeave(ctx, options.Patch)
	if err != nil {
		return nil, err
	}
	branch, err := m.releaseToEnter(ctx, p, options.To)
	if err != nil {
		return nil, err
	}
	planned, err := m.switchTo(ctx, p, branch)
	if err != nil {
		return nil, err
	}
	switched := &Switched{Switch: *planned, DryRun: s.DryRun}
	if switched.Actions, err = m.apply(ctx, nil); err != nil {
		return nil, err
	}
	if !switched.Merged && m.lacksVersion(ctx, branch) {
		s.Warn(m.label() + ": " + branch + " lacks version " + m.Config.Resolved + ", which the project has pinned\nto go back: git scmproj undo")
	}
	return switched, m.letGo(p)
}

func (m *move) patchToLeave(ctx context.Context, word string) (*library.Patch, error) {
	if word != "" {
		return m.lib.Find(word)
	}
	held := m.held(m.from)
	if len(held) == 0 {
		return nil, refusal.New(m.label()+" holds no patch that you sent or kept", "see them all: "+m.command("patch list"))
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
		return "", refusal.New("the patch "+p.Label+" has not reached a release branch yet", "this will tell you when it has: "+c.command("patch inbox"))
	case 1:
		return releases[0], nil
	}
	return "", refusal.New(fmt.Sprintf("the patch %s is in %s", p.Label, refusal.List(releases)), "choose one: "+c.command("patch switch", p.Label, "--to", releases[0]))
}
