package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// clone builds the repository in the staging area, and parks it as soon as it is whole, so that the
// download outlasts whatever happens to the rest of the command.
func (p *planner) clone(ctx context.Context, n *node) error {
	n.kind = Cloned
	spec, system := n.spec(), n.system
	if ignored := system.Ignores(n.Source); len(ignored) > 0 {
		p.reader.Note(n.Path + ": passed over, as " + string(system.Kind()) + " has no such thing: " + refusal.List(ignored))
	}
	if n.unfetched = p.request.DryRun; n.unfetched {
		return p.checkClonable(ctx, n)
	}
	door, staged, slot := p.StateDoor(), string(state.NewSlot(state.Staging, n.ID)), state.NewSlot(state.Parked, n.ID)
	if err := errors.Join(door.MkdirAll(string(state.Staging)), door.MkdirAll(string(state.Parked))); err != nil {
		return err
	}
	repo, cloneErr := p.makeRepo(p.StartWork(ctx, n.Path, "cloning"), n, door.Name(staged))
	lacksRevision := errors.Is(cloneErr, vcs.ErrUnknownRevision)
	if lacksRevision && repo != nil && p.fetchElsewhere(ctx, n.Component, repo, spec) {
		cloneErr = nil
	} else if lacksRevision {
		cloneErr = p.missingRevision(ctx, n, spec)
	}
	if repo == nil || cloneErr != nil && !lacksRevision {
		_ = door.RemoveAll(staged)
		return cloneErr
	}
	at, err := repo.Position(ctx)
	if err != nil {
		return err
	}
	baseline := n.baselineAt(at.Revision)
	baseline.Unplaced = true
	if lacksRevision {
		baseline.Revision = ""
	}
	if err := state.WriteBaseline(repo.ControlDir(), baseline); err != nil {
		return err
	}
	if err := door.Rename(staged, door, string(slot)); err != nil {
		return err
	}
	if repo, err = p.Systems.Open(p.State.SlotPath(slot)); err != nil {
		return err
	}
	n.tree = &tree{repo: repo, at: at, baseline: baseline, stored: baseline, owner: n.ID, slot: slot, fresh: !lacksRevision, match: n}
	if p.request.Lend != nil && cloneErr == nil {
		return repo.Relocated(ctx, door.Name(staged))
	}
	return cloneErr
}

func (p *planner) makeRepo(ctx context.Context, n *node, dir string) (vcs.Repository, error) {
	spec, prefer := n.spec(), p.root.destination().Branch
	if p.request.Lend != nil {
		goal := vcs.Goal{Revision: vcs.Revision(spec), Source: n.Source, Prefer: prefer, IsOffDefault: !p.guide.IsOnDefault()}
		p.copiers <- struct{}{}
		repo, err := p.request.Lend(ctx, n.Component, dir, goal)
		<-p.copiers
		if repo != nil || err != nil {
			return repo, err
		}
	}
	defer p.waitToTransfer(n)()
	return n.system.Clone(ctx, dir, n.Source, spec, prefer)
}

// largestFirst orders the nodes so that no large clone is left to run alone at the end. With one job that cannot help.
func (p *planner) largestFirst(ctx context.Context, nodes []*node) []*node {
	missing := slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return n.isLeftAlone || n.tree != nil })
	if len(missing) < 2 || cap(p.workers) == 1 || p.request.DryRun {
		return nodes
	}
	sizes := map[*node]int64{}
	for i, size := range parallel.Map(p.DiskJobs(), missing, func(n *node) int64 { return n.system.KnownSize(ctx, n.Source.URL) }) {
		sizes[missing[i]] = size
	}
	return slices.SortedStableFunc(slices.Values(nodes), func(a, b *node) int { return cmp.Compare(sizes[b], sizes[a]) })
}

// waitToTransfer keeps copies from a local path, which wait for nothing but the disk, to fewer jobs.
func (p *planner) waitToTransfer(n *node) (release func()) {
	if !repourl.IsLocal(n.Source.URL) {
		return func() {}
	}
	p.copiers <- struct{}{}
	return func() { <-p.copiers }
}
