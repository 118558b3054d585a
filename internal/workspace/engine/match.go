package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// openTree returns the repository at dir, or nil if there is none.
func (p *planner) openTree(ctx context.Context, dir string) (*tree, error) {
	repo, err := p.reader.OpenUnlessSmuggled(ctx, dir)
	if repo == nil {
		return nil, err
	}
	t := &tree{repo: repo}
	if t.baseline, err = state.ReadBaseline(repo.ControlDir()); err != nil {
		return nil, err
	}
	t.stored = t.baseline
	t.at, err = repo.Position(ctx)
	return t, err
}

// addTree lists a tree whose place and owner are known.
func (p *planner) addTree(t *tree) {
	p.trees[t.place], p.treesOf[t.owner] = t, append(p.treesOf[t.owner], t)
}

// openInventory opens the trees that earlier commands left below the root.
func (p *planner) openInventory(ctx context.Context) error {
	places := slices.DeleteFunc(relpath.Sorted(p.inventory), func(place string) bool {
		return !p.inventory[place].IsTree() || !p.isBelowRoot(place) || p.trees[place] != nil
	})
	type opened struct {
		tree *tree
		err  error
	}
	views := map[string]*workspace.View{p.RootPlace: p.RootView()}
	for i, found := range parallel.Map(p.DiskJobs(), places, func(place string) opened {
		t, err := p.openTree(ctx, relpath.OnDisk(p.Top, place))
		return opened{t, err}
	}) {
		place, t := places[i], found.tree
		if found.err != nil {
			// It stays where it is; the component that wants the path will report why it cannot open.
			p.reader.Note(fmt.Sprintf("%s: %v", p.PathOf(place), found.err))
		}
		// A repository with no baseline is one that the user has put there since.
		if found.err != nil || t == nil || t.baseline.URL == "" {
			continue
		}
		outer := relpath.Enclosing(views, place)
		link, err := views[outer].BroughtLink(ctx, relpath.Below(place, outer))
		if err != nil {
			return err
		}
		if link == "" {
			t.owner, t.place = p.inventory[place].Owner, place
			p.addTree(t)
			views[place] = p.View(t.repo.Dir(), t.repo)
		}
	}
	return nil
}

// matchTrees gives each component of one project the tree in the workspace that is most likely its own.
// Names come before paths, so that a component whose path changed takes its work along; paths count
// too, so that one whose name changed keeps it.
func (p *planner) matchTrees(ctx context.Context, project *workspace.Project, nodes []*node) {
	p.matching.Lock()
	defer p.matching.Unlock()
	sameURL := func(n *node, t *tree) bool { return repourl.Same(t.baseline.URL, n.Source.URL) }
	byName := func(n *node) []*tree { return p.treesOf[n.ID] }
	byPath := func(n *node) []*tree {
		if t := p.trees[n.place]; t != nil && !n.isLeftAlone {
			return []*tree{t}
		}
		return nil
	}
	for _, rule := range []struct {
		candidates func(*node) []*tree
		fits       func(*node, *tree) bool
	}{
		{byName, sameURL},
		{byPath, sameURL},
		{byName, func(*node, *tree) bool { return true }},
		{byPath, func(_ *node, t *tree) bool { return t.owner.Parent() == project.ID && p.concerns(t.owner) }},
	} {
		for _, n := range nodes {
			for _, t := range rule.candidates(n) {
				if n.tree == nil && t.match == nil && rule.fits(n, t) {
					n.tree, t.match = t, n
				}
			}
		}
	}
	for _, n := range nodes {
		p.nodes[n.ID] = n
		if n.tree == nil && p.trees[n.place] == nil && (!n.isLeftAlone || n.passedThrough) {
			n.err = p.matchFound(ctx, n)
		}
	}
}

// matchFound takes up a repository that stands at the component's path without our having put it there.
func (p *planner) matchFound(ctx context.Context, n *node) error {
	if p.reader.IsInSmuggled(ctx, n.place) {
		return nil
	}
	t, err := p.openTree(ctx, relpath.OnDisk(p.Top, n.place))
	if t == nil || err != nil {
		return err
	}
	// Nothing behind a link is even fetched into. The layout refuses the path, with the reason.
	outer, v := p.RootPlace, p.RootView()
	if place := relpath.Enclosing(p.trees, n.place); p.trees[place] != nil {
		outer, v = place, p.View(p.trees[place].repo.Dir(), p.trees[place].repo)
	}
	if link, err := v.BroughtLink(ctx, relpath.Below(n.place, outer)); link != "" || err != nil {
		return err
	}
	t.place, t.match = n.place, n
	n.tree, p.trees[n.place] = t, t
	return nil
}

// release gives up a tree that turned out to be another repository than the component's.
func (p *planner) release(n *node) {
	p.matching.Lock()
	defer p.matching.Unlock()
	n.tree.match, n.tree = nil, nil
}
