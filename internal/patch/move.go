package patch

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/patch/gate"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A move takes a component to a commit that was made away from its tree.
type move struct {
	*component
	from, to vcs.Position
	// branchWas is the tip that endOn found the branch to have.
	branchWas vcs.Revision
	// savedOn, if set, is a new branch that keeps branchWas.
	savedOn string
	joiner  *integrate.Joiner
	// keepsFiles is set when only history changes. Any other move brings in what the project has not
	// chosen, and so counts as an override.
	keepsFiles bool
}

// startMove begins a command that may move the component that a word names.
func (s *Session) startMove(ctx context.Context, word string) (*move, error) {
	c, err := s.oneToChange(ctx, word)
	if err != nil {
		return nil, err
	}
	return c.newMove(ctx)
}

// newMove returns a move that goes nowhere yet.
func (c *component) newMove(ctx context.Context) (*move, error) {
	if operation := c.repo.Underway(ctx); operation != "" {
		return nil, refusal.New(vcs.SayUnderway(operation)+" in "+c.label(), vcs.FinishOrGiveUp(c.repo.Kind(), c.session.Workspace.FromCwd(c.Path)))
	}
	at, err := c.repo.Position(ctx)
	if err == nil && at.Revision == "" {
		first := c.command("checkout")
		if c.isClone() {
			first = c.git("pull")
		}
		err = refusal.New(c.label()+" has no commit yet", "first: "+first)
	}
	return &move{component: c, from: at, to: at, joiner: c.session.joiner}, err
}

// merge adds a merge to the move.
func (m *move) merge(ctx context.Context, other vcs.Revision, name string) error {
	merged, err := m.join(ctx, m.joiner, mergeOf(m.to.Revision, other, name))
	if err == nil {
		m.to.Revision = merged
	}
	return err
}

// apply has the engine make the move. If pass is set, it runs last, and the move stands only if it
// succeeds.
func (m *move) apply(ctx context.Context, pass func(context.Context) error) ([]engine.Action, error) {
	s := m.session
	request := s.request(m)
	last := &gate.Gate{Path: s.Workspace.Place(m.Path), Pass: pass}
	if pass != nil {
		request.After = []journal.Stage{{last}}
	}
	result, err := s.Workspace.Run(ctx, request)
	if err == nil {
		return result.Actions, nil
	}
	if halfDone, _ := s.Workspace.Interrupted(); last.Err != nil && halfDone == nil && ctx.Err() == nil {
		return nil, last.Err
	}
	return nil, err
}

func (s *Session) request(moves ...*move) engine.Request {
	request := engine.Request{Selection: s.Selection, DryRun: s.DryRun, AsksRemotes: true, Commits: engine.Keep, Joiner: s.joiner}
	targets := map[workspace.ID]engine.Target{}
	// inner is for the components of a component that is a subproject.
	var inner engine.Target
	for _, m := range moves {
		if request.Before = append(request.Before, m.saving()...); m.isClone() {
			m.moveClone(&request)
			continue
		}
		request.Only, inner.Stay = append(request.Only, m.ID), m.keepsFiles
		targets[m.ID] = engine.Target{
			Revision: string(m.to.Revision), Branch: m.to.Branch, Basis: m.basis(),
			Personal: true, Override: !m.keepsFiles,
		}
	}
	request.Target = func(c *workspace.Component) engine.Target {
		if target, isMoved := targets[c.ID]; isMoved {
			return target
		}
		return inner
	}
	return request
}

func (m *move) basis() engine.Basis { return engine.Basis{At: m.from, Tip: m.branchWas} }

// replay merges what others have too, so that it keeps its ids, and puts the user's commits on top.
func (m *move) replay(ctx context.Context, shared, own []vcs.Revision) (err error) {
	for _, tip := range shared {
		if err := m.merge(ctx, tip, tip.Short()); err != nil {
			return err
		}
	}
	m.to.Revision, err = m.pick(ctx, m.joiner, m.to.Revision, own)
	return err
}
