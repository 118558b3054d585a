package patch

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// CheckedOut is the result of Checkout.
type CheckedOut struct {
	Subject
	DryRun  bool            `json:"dryRun"`
	Patch   string          `json:"patch"`
	Actions []engine.Action `json:"actions"`
}

// Checkout puts a component on a patch's branch, wherever that came from, to read it or add to it.
func (s *Session) Checkout(ctx context.Context, component, patch string) (*CheckedOut, error) {
	m, err := s.startMove(ctx, component)
	if err != nil {
		return nil, err
	}
	p, err := m.openPatch(ctx, library.Options{}, patch)
	if err != nil {
		return nil, err
	}
	if err := m.enter(ctx, p); err != nil {
		return nil, err
	}
	done := &CheckedOut{Subject: m.subject(), DryRun: s.DryRun, Patch: p.Name, Actions: []engine.Action{}}
	if m.to != m.from {
		if done.Actions, err = m.apply(ctx, nil); err != nil {
			return nil, err
		}
	}
	return done, m.markSeen(p)
}

// enter goes to the patch's tip, or to the local branch if that is ahead.
func (m *move) enter(ctx context.Context, p *library.Patch) error {
	own, err := m.repo.OwnBranch(ctx, p.Branch())
	if err != nil {
		return err
	}
	isAhead, err := m.repo.Contains(ctx, own, p.Tip)
	if err != nil {
		return err
	}
	if m.to.Revision = p.Tip; isAhead {
		m.to.Revision = own
	} else if m.from.Branch == p.Branch() {
		if isBehind, err := m.repo.Contains(ctx, p.Tip, own); err != nil {
			return err
		} else if !isBehind {
			return refusal.New("your branch "+p.Branch()+" and the patch each have commits that the other lacks",
				"merge them: "+m.command("patch try", p.Label, "--keep"))
		}
	}
	return m.endOn(ctx, p.Branch())
}
