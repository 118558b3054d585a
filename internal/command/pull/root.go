package pull

import (
	"context"
	"errors"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// pullRoot works out where the root goes. That is nil if it stays.
func (p *puller) pullRoot(ctx context.Context, at vcs.Position, up vcs.Upstream, report *Report) (*vcs.Goal, engine.ActionKind, error) {
	incoming, err := p.w.Repo.Log(ctx, up.Tip, at.Revision)
	if err != nil {
		return nil, "", err
	}
	report.Incoming = append(report.Incoming, incoming...)
	if len(incoming) == 0 && (up.Fork == "" || up.Fork == up.Tip) {
		return nil, "", nil
	}
	goal := &vcs.Goal{Revision: up.Tip, Branch: at.Branch}
	own, err := p.w.Repo.Log(ctx, at.Revision, up.Tip, up.Fork)
	// As in git pull, only a rebase that the settings ask for goes unverified.
	if err == nil && up.Verifier != nil && (len(own) == 0 || !up.Mode.Rebases()) {
		err = up.Verifier.VerifySignature(ctx, up.Tip)
	}
	if err != nil {
		return nil, "", err
	}
	if at.Revision == "" {
		return goal, engine.Moved, nil
	}
	kind := engine.Moved
	if len(own) > 0 || up.Mode == vcs.AlwaysMerge {
		joined, err := p.joinRoot(ctx, at.Revision, up, len(own))
		if err != nil {
			return nil, "", err
		}
		goal.Revision, kind = joined.Revision, engine.JoinKind(joined.Rebased)
	}
	withdrawn, err := integrate.FindWithdrawn(ctx, p.w.Repo, at.Revision, up.Fork, up.Tip)
	switch {
	case len(withdrawn) == 0:
	case kind == engine.Merged:
		p.w.Warn(withdrawn.SayKept(up.Name, p.w.ToRepo()))
	default:
		goal.LeftOut = withdrawn.Newest()
		p.w.Warn(fmt.Sprintf("%s was rewritten, and the pull leaves out %s that it had, the newest %s %q",
			up.Name, refusal.Count(len(withdrawn), "commit"), withdrawn.Newest().Short(), withdrawn[0].Subject))
	}
	return goal, kind, err
}

// joinRoot merges or rebases the root's own commits, of which there are count, away from the tree.
func (p *puller) joinRoot(ctx context.Context, head vcs.Revision, up vcs.Upstream, count int) (integrate.Result, error) {
	if up.Mode == vcs.FastForwardOnly {
		return integrate.Result{}, refusal.New(
			fmt.Sprintf("it has %s that %s lacks, and pull.ff or merge.ff allows only a fast-forward", refusal.Count(count, "commit"), up.Name),
			"to rebase or merge this once: git -c pull.ff=true -c pull.rebase=true scmproj pull")
	}
	if related, err := p.w.Repo.Related(ctx, head, up.Tip); err != nil || !related && up.Fork == "" {
		return integrate.Result{}, errors.Join(err, refusal.New("it shares no history with "+up.Name, "check that the root's remote is the right one"))
	}
	request := integrate.Request{
		Tip: head, Base: up.Fork, Other: up.Tip, Method: methodOf(up.Mode),
		Message: "Merge " + up.Name, NoFastForward: up.Mode == vcs.AlwaysMerge,
	}
	joined, err := p.joiner.Join(ctx, p.w.ID, p.w.Repo, request)
	p.rebases = joined.Rebased
	return joined, integrate.Advice{
		Clash: "your commits conflict with " + up.Name, Dir: p.w.ToRepo(), Then: "then bring the components along: git scmproj pull",
	}.Explain(err)
}

func methodOf(mode vcs.PullMode) integrate.Method {
	switch mode {
	case vcs.AnyMode:
		return integrate.RebaseIfPrivate
	case vcs.ByRebaseUnlessMerges:
		return integrate.RebaseIfLinear
	case vcs.ByRebase:
		return integrate.RebaseIfLossless
	default:
		return integrate.Merge
	}
}

// fetchRoot downloads the upstream of the branch that the root is at. A root with no remote has none.
func fetchRoot(ctx context.Context, w *workspace.Workspace, asked vcs.Pull) (up vcs.Upstream, at vcs.Position, err error) {
	if w.Repo == nil && asked.From.Remote != "" {
		return up, at, refusal.New("it is no repository, so it has no remote", "bring the components up to date: git scmproj pull")
	} else if w.Repo == nil {
		return up, at, nil
	}
	if urls, err := w.Repo.RemoteURLs(ctx); len(urls) == 0 && asked.From.Remote == "" {
		return up, at, err
	}
	if at, err = w.Repo.Position(ctx); err == nil {
		up, err = vcs.PullerOf(w.Repo).FetchUpstream(ctx, asked)
	}
	return up, at, err
}
