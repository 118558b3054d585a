package engine

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A planner takes a Request through the first two phases. It downloads into repositories and into the
// state directory, and changes no tree of the workspace.
type planner struct {
	*Writer
	reader        *workspace.Reader
	request       *Request
	only          workspace.Named
	joiner        *integrate.Joiner
	adopter       Adopter
	guide         *topics.Guide
	inventory     state.Inventory
	parked        func() (state.Slots, error)
	isUnconverted func() bool
	// revived holds the way to give back each repository that was taken from git.
	revived []func() error
	// downloadOnly stops each component once its revision is here.
	downloadOnly bool
	// rootRevision, if set, is where a download reads the root's meta files.
	rootRevision vcs.Revision
	// originals holds the proposed files as they were when planning began.
	originals map[string][]byte

	root *node
	// workers limits the components in hand, and copiers those among them that copy from a local path.
	workers, copiers chan struct{}
	pending          sync.WaitGroup

	matching sync.Mutex
	nodes    map[workspace.ID]*node
	// trees holds the repositories in the workspace, by their present place.
	trees   map[string]*tree
	treesOf map[workspace.ID][]*tree
	// trueCopies holds the copies that were just like their sources before anything moved.
	trueCopies state.Inventory
}

func (w *Writer) newPlanner(request *Request) (*planner, error) {
	inventory, err := w.State.Inventory()
	reader := w.NewReader(request.Selection, request.Files)
	reader.Downloads, reader.Renews = !request.FetchesNothing(), request.Renews
	var adopter Adopter
	if w.NewAdopter != nil {
		adopter = w.NewAdopter()
	}
	return &planner{
		adopter:       adopter,
		Writer:        w,
		reader:        reader,
		isUnconverted: sync.OnceValue(w.IsUnconverted),
		request:       request,
		only:          workspace.NewNamed(request.Only),
		joiner:        cmp.Or(request.Joiner, w.NewJoiner(request.Selection, integrate.JoinPins)),
		inventory:     inventory,
		parked:        sync.OnceValues(func() (state.Slots, error) { return w.State.Slots(state.Parked) }),
		workers:       make(chan struct{}, w.NetworkJobs()),
		copiers:       make(chan struct{}, w.DiskJobs()),
		nodes:         map[workspace.ID]*node{},
		trees:         map[string]*tree{},
		treesOf:       map[workspace.ID][]*tree{},
		trueCopies:    state.Inventory{},
	}, err
}

// plan plans every component below the root, whose project is read. A component's failure is kept
// in its node, so that all of them can be listed.
func (p *planner) plan(ctx context.Context) error {
	if p.Kind != workspace.MetaFiles {
		if err := p.openDescribed(ctx); err != nil {
			return err
		}
	}
	if err := p.openInventory(ctx); err != nil {
		return err
	}
	if p.root.project != nil && !p.request.FilesOnly {
		p.guide = topics.New(ctx, p.Workspace, topics.Options{
			Selection: p.request.Selection, Branch: p.root.destination().Branch, DryRun: p.request.DryRun, FetchesNothing: p.request.FetchesNothing(),
		})
		p.descend(ctx, p.root)
		p.warnOfPointers(ctx, p.root, p.RepoPath)
		p.pending.Wait()
		p.Emit(workspace.Ended, "")
	}
	return context.Cause(ctx)
}

// descend starts on the components of a project, without waiting for those of any other.
func (p *planner) descend(ctx context.Context, outer *node) {
	nodes := make([]*node, len(outer.project.Components))
	for i, c := range outer.project.Components {
		nodes[i] = p.newNode(outer, c)
	}
	p.matchTrees(ctx, outer.project, nodes)
	nodes = slices.DeleteFunc(nodes, func(n *node) bool { return n.err != nil || n.isLeftAlone && !n.passedThrough })
	for _, n := range nodes {
		p.Emit(workspace.Queued, n.Path)
	}
	p.pending.Go(func() {
		for _, n := range p.largestFirst(ctx, nodes) {
			p.workers <- struct{}{}
			p.pending.Go(func() {
				defer func() { <-p.workers }()
				defer p.Emit(workspace.Finished, n.Path)
				if n.err = p.planNode(ctx, n); n.err == nil && n.project != nil {
					p.descend(ctx, n)
				}
			})
		}
	})
}

func (p *planner) newNode(outer *node, c *workspace.Component) *node {
	n := &node{Component: c, parent: outer, place: p.Place(c.Path)}
	n.isLeftAlone = !p.only.Has(c.ID) && (c.Skipped || !p.concerns(c.ID))
	if n.isLeftAlone {
		n.passedThrough = p.only.LiesIn(c.ID)
		return n
	}
	n.system = p.Systems.For(c.Config.VCS, c.Source.URL)
	if p.request.Target != nil {
		n.target = p.request.Target(c)
	}
	if c.Source.Depth == 0 {
		c.Source.Depth = p.request.Depth
	}
	if c.Source.Filter == "" {
		c.Source.Filter = p.request.Filter
	}
	return n
}

// concerns reports whether Request.Only lets the change reach a component.
func (p *planner) concerns(id workspace.ID) bool {
	return !p.request.FilesOnly && id.Within(p.ID) && id != p.ID &&
		(len(p.request.Only) == 0 || p.only.Covers(id))
}

// planNode finds the component a tree, decides how that moves, and reads the project that it will hold.
func (p *planner) planNode(ctx context.Context, n *node) (err error) {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	if n.isLeftAlone && n.tree != nil {
		n.project, err = p.reader.ReadOnDisk(ctx, n.Component, n.tree.repo.Dir(), n.tree.repo)
		return err
	}
	if n.isLeftAlone {
		return nil
	}
	if err := p.ensureRepo(ctx, n); err != nil || n.unfetched {
		return err
	}
	if err := p.decide(ctx, n); err != nil || n.unfetched {
		return err
	}
	if err := p.findLinks(ctx, n); err != nil {
		return err
	}
	v := p.viewOf(n)
	v.Committed = p.downloadOnly
	var newOrigin string
	if n.repoint != nil {
		newOrigin = n.repoint.New
	}
	n.project, err = p.reader.ReadProject(ctx, n.Component, v, n.destination(), newOrigin)
	p.warnOfPointers(ctx, n, n.Path)
	if n.project != nil && n.tree.place != "" {
		p.relyOnProject(n.tree.place)
	}
	return err
}

// viewOf shows a node's tree as it will be.
func (p *planner) viewOf(n *node) *workspace.View {
	v := p.View(n.tree.repo.Dir(), n.tree.repo)
	if n == p.root {
		v = p.RootView()
	}
	v.Revision = n.revision
	if n.move != nil {
		return v.Moving(n.move.To.Revision, n.impact.Changed)
	}
	return v
}

// sorted returns the nodes in path order.
func (p *planner) sorted() []*node {
	nodes := make([]*node, 0, len(p.nodes))
	for _, n := range p.nodes {
		nodes = append(nodes, n)
	}
	slices.SortFunc(nodes, func(a, b *node) int {
		if order := relpath.Compare(a.place, b.place); order != 0 {
			return order
		}
		return relpath.Compare(string(a.ID), string(b.ID))
	})
	return nodes
}
