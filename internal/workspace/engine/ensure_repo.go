package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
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
