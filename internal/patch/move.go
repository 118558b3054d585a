package patch

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/gate"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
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
	joiner    *integrate.Joiner
	// keepsFiles is set when only history changes. Any other move brings in what the project has not
	// chosen, and so counts as an override.
	keepsFiles bool
}

// startMove returns a move that goes nowhere yet.
func (c *component) startMove(ctx context.Context) (*move, error) {
	if operation := c.repo.Underway(ctx); operation != "" {
		return nil, refusal.New(vcs.SayUnderway(operation)+" in "+c.Path, vcs.FinishOrGiveUp(c.repo.Kind(), c.session.Workspace.FromCwd(c.Path)))
	}
	at, err := c.repo.Position(ctx)
	if err == nil && at.Revision == "" {
		err = refusal.New(c.Path+" has no commit yet", "first: "+c.command("checkout"))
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

// endOn makes the move end on a local branch, unless that has work which the move would drop from it.
func (m *move) endOn(ctx context.Context, branch string) error {
	m.to.Branch = branch
	tip, err := m.repo.OwnBranch(ctx, branch)
	if m.branchWas = tip; err != nil || tip == "" || branch == m.from.Branch {
		return err
	}
	dropped, err := m.repo.Lineage(ctx, tip, append(m.knownTips(m.lib.Published()), m.from.Revision, m.to.Revision)...)
	if len(dropped) > 0 && m.ledger.Left[branch] == tip {
		dropped, err = m.withoutCopies(ctx, dropped, tip)
	}
	if len(dropped) > 0 {
		return refusal.New(
			fmt.Sprintf("your branch %s in %s has %s that would be dropped from it", branch, m.Path, refusal.Count(len(dropped), "unpublished commit")),
			"give that branch another name: "+m.git("branch -m", branch, branch+"-old"))
	}
	return err
}

// withoutCopies passes over the commits, on a branch that Send left at tip, whose exact changes live on.
func (m *move) withoutCopies(ctx context.Context, originals []git.Node, tip vcs.Revision) ([]git.Node, error) {
	for _, holder := range m.knownTips([]vcs.Revision{m.to.Revision}) {
		if _, err := m.repo.Resolve(ctx, string(holder)); errors.Is(err, vcs.ErrUnknownRevision) {
			continue
		}
		if landed, err := m.repo.Landed(ctx, tip, "", holder); landed || err != nil {
			return nil, err
		}
		unapplied, err := m.repo.Unapplied(ctx, tip, holder)
		if err != nil {
			return nil, err
		}
		originals = slices.DeleteFunc(originals, func(original git.Node) bool {
			return len(original.Parents) < 2 && !slices.Contains(unapplied, original.Revision)
		})
	}
	var lost []git.Node
	for _, original := range originals {
		if len(original.Parents) > 1 {
			if hasOwn, err := m.repo.RebaseLoses(ctx, original.Revision); err != nil {
				return nil, err
			} else if !hasOwn {
				continue
			}
		}
		lost = append(lost, original)
	}
	return lost, nil
}

// knownTips adds those of all patches to some tips.
func (c *component) knownTips(tips []vcs.Revision) []vcs.Revision {
	for _, p := range c.lib.Patches {
		if tips = append(tips, p.Tip); p.Held != nil {
			tips = append(tips, p.Held.Tip)
		}
	}
	return tips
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
		request.Only, inner.Stay = append(request.Only, m.ID), m.keepsFiles
		targets[m.ID] = engine.Target{
			Revision: string(m.to.Revision), Branch: m.to.Branch, Basis: engine.Basis{At: m.from, Tip: m.branchWas},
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
