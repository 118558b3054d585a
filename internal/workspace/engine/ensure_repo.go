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
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// ensureRepo makes sure that n.tree is the component's repository: the one in the workspace, a parked one,
// or a new clone.
func (p *planner) ensureRepo(ctx context.Context, n *node) error {
	if err := n.CheckResolved(); err != nil {
		return err
	}
	if n.tree == nil || n.tree.stored.URL != n.Source.URL && !n.target.Stay && (n.Project.Kind == workspace.MetaFiles || !n.tree.isCloneOf(ctx, n.Source.URL)) {
		if err := p.CheckURL(ctx, n.Component); err != nil {
			return err
		}
	}
	if n.tree != nil && n.tree.owner == "" {
		return p.adopt(ctx, n)
	}
	if n.tree != nil {
		if same, err := p.sameHistory(ctx, n); same || err != nil {
			return err
		}
		p.release(n)
	}
	if found, err := p.unparkWithParent(ctx, n); found || err != nil {
		return err
	}
	if found, err := p.revive(ctx, n); found || err != nil {
		return err
	}
	if found, err := p.unpark(ctx, n); found || err != nil {
		return err
	}
	if err := p.prepareAdoption(ctx, n, nil); err != nil {
		return err
	}
	return p.clone(ctx, n)
}

// otherSystem reports whether the files say that the component is not of its tree's system.
func (n *node) otherSystem() bool {
	return n.system.Kind() != n.tree.repo.Kind() && (n.Config.VCS != "" || n.system.Claims(n.Source.URL))
}

// sameHistory reports whether a tree that we cloned still is the component, should its URL have changed.
func (p *planner) sameHistory(ctx context.Context, n *node) (bool, error) {
	t := n.tree
	if repourl.Same(t.baseline.URL, n.Source.URL) || t.at.Revision == "" {
		return true, nil
	}
	if n.otherSystem() {
		return false, nil
	}
	revision, err := p.locate(ctx, n, cmp.Or(n.target.Revision, n.Wanted))
	if err != nil || n.unfetched {
		return true, err
	}
	return t.repo.Related(ctx, cmp.Or(t.baseline.Revision, t.at.Revision), revision)
}

// adopt accepts a clone that was made by hand, or by another tool. It fetches nothing into one that
// may be another repository.
func (p *planner) adopt(ctx context.Context, n *node) error {
	repo := n.tree.repo
	urls, err := repo.RemoteURLs(ctx)
	if err != nil {
		return err
	}
	known := append(slices.Clone(urls), repo.Dir(), n.tree.baseline.URL)
	same := slices.ContainsFunc(known, func(url string) bool { return url != "" && repourl.Same(url, n.Source.URL) })
	if id := cmp.Or(n.Pin, vcs.Revision(n.Wanted)); !same && (id == n.Pin && id != "" || id.IsGit()) {
		_, err := repo.Resolve(ctx, string(id))
		same = err == nil
	}
	// git takes whatever lies at a submodule's path for that.
	if !same && n.Project.Kind != workspace.Submodules {
		found := "a repository with no remote"
		if len(urls) > 0 {
			found = "a clone of " + urls[0]
		}
		return refusal.New("the path holds "+found+", not of "+n.Source.URL,
			"move it away, or give it a remote with that URL if it is the same repository")
	}
	if n.Project.Kind != workspace.MetaFiles {
		return n.tree.inferBaseline(ctx, n.Component, "")
	}
	n.kind = Adopted
	return p.prepareAdoption(ctx, n, repo)
}

func (p *planner) prepareAdoption(ctx context.Context, n *node, found vcs.Repository) (err error) {
	if p.adopter != nil && !p.downloadOnly && n.Project.Kind == workspace.MetaFiles {
		n.adoption, err = p.adopter.Adopt(ctx, p.Workspace, n.Component, found)
	}
	return err
}

// unpark takes up a tree that was dropped earlier, or downloaded for a checkout that did not finish.
func (p *planner) unpark(ctx context.Context, n *node) (bool, error) {
	slots, err := p.parked()
	if err != nil {
		return false, err
	}
	var sameURL, otherURL []*tree
	for _, slot := range slots.Of(n.ID) {
		t, err := p.openTree(ctx, p.State.SlotPath(slot))
		if t == nil || err != nil {
			continue
		}
		t.owner, t.slot, t.match = n.ID, slot, n
		if repourl.Same(t.baseline.URL, n.Source.URL) {
			sameURL = append(sameURL, t)
		} else {
			otherURL = append(otherURL, t)
		}
	}
	for _, n.tree = range append(sameURL, otherURL...) {
		if same, err := p.sameHistory(ctx, n); same || err != nil {
			n.kind = Returned
			if n.tree.baseline.Unplaced {
				n.kind = Cloned
			}
			return true, err
		}
	}
	n.tree = nil
	return false, nil
}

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
	if lacksRevision && repo != nil && p.findElsewhere(ctx, n.Component, repo, spec) {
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
	if baseline.Unplaced = true; lacksRevision {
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
		if <-p.copiers; repo != nil || err != nil {
			return repo, err
		}
	}
	defer p.waitToTransfer(n)()
	return n.system.Clone(ctx, dir, n.Source, spec, prefer)
}

// largestFirst orders the nodes so that no large clone is left to run alone at the end. With one job that cannot help.
func (p *planner) largestFirst(ctx context.Context, nodes []*node) []*node {
	missing := slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return n.held || n.tree != nil })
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

// followURL repoints the origin when the project's URL changed, unless the user had pointed it elsewhere.
func (n *node) followURL(ctx context.Context) error {
	t, url := n.tree, n.Source.URL
	if t.baseline.URL == url {
		return nil
	}
	origin, err := t.repo.Origin(ctx)
	switch {
	case err != nil, origin == url:
	case origin == "" && repourl.Same(url, n.Dir):
		// A repository that has no other home is listed under its own path.
	case origin == "" || origin == t.baseline.URL:
		n.repoint = &journal.Repoint{Path: n.place, Old: origin, New: url}
		return t.repo.CheckSetOrigin()
	case t.baseline.URL != "" && !repourl.Same(origin, url):
		n.notes = append(n.notes, "its URL is now "+url+"; your own origin, "+origin+", stays")
	}
	return err
}
