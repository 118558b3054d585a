package engine

import (
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// openDescribed opens the trees that the files on disk list. The inventory would not do: other tools add, move and
// drop trees without telling us.
func (p *planner) openDescribed(ctx context.Context) error {
	// The change may be what mends a broken file.
	survey, err := p.Quiet().Load(ctx, workspace.Selection{})
	if err != nil {
		return context.Cause(ctx)
	}
	present := slices.DeleteFunc(slices.Clone(survey.Components), func(c *workspace.Component) bool { return c.Repo == nil })
	for _, t := range parallel.Map(p.DiskJobs(), present, func(c *workspace.Component) *tree {
		t := &tree{repo: c.Repo, owner: c.ID, place: p.Place(c.Path)}
		p.noteTrueCopies(c, c.Repo)
		at, err := c.Repo.Position(ctx)
		t.at = at
		if err != nil || t.inferBaseline(ctx, c, c.Pin) != nil {
			return nil
		}
		return t
	}) {
		if t != nil && (t.stored.URL != "" || p.Kind == workspace.Submodules || t.isCloneOf(ctx, t.baseline.URL)) {
			p.addTree(t)
		}
	}
	p.openLeftBehind(ctx, survey)
	return nil
}

// openLeftBehind finds the trees of submodules that have got another path: git pull moves only the gitlink.
func (p *planner) openLeftBehind(ctx context.Context, survey *workspace.Survey) {
	for _, c := range survey.Components {
		if c.Repo != nil || c.Project.Kind != workspace.Submodules || p.Submodules == nil {
			continue
		}
		inner := p.Submodules.Stray(c)
		old := path.Join(c.Project.Path, inner)
		if inner != "" && len(survey.At(old)) == 0 {
			revisions := survey.RevisionReader(workspace.Selection{})
			p.openAtOldPath(ctx, revisions, c, old)
			revisions.Close()
		}
	}
}

// openAtOldPath takes the tree at old for the component's, and those of its submodules for theirs.
func (p *planner) openAtOldPath(ctx context.Context, revisions *workspace.RevisionReader, c *workspace.Component, old string) {
	if p.trees[p.Place(old)] != nil {
		return
	}
	t, _ := p.openTree(ctx, relpath.OnDisk(p.Dir, old))
	if t == nil || t.inferBaseline(ctx, c, t.at.Revision) != nil {
		return
	}
	t.owner, t.place = c.ID, p.Place(old)
	p.addTree(t)
	if project, _ := revisions.Project(ctx, c, t.repo, t.at.Revision); project != nil {
		for _, inner := range project.Components {
			p.openAtOldPath(ctx, revisions, inner, path.Join(old, inner.Config.Path))
		}
	}
}

func (t *tree) inferBaseline(ctx context.Context, c *workspace.Component, pin vcs.Revision) error {
	baseline, err := c.BaselineOf(ctx, t.repo, pin)
	t.baseline, t.stored = baseline.Baseline, baseline.Stored
	return err
}

func (t *tree) isCloneOf(ctx context.Context, url string) bool {
	urls, _ := t.repo.RemoteURLs(ctx)
	return slices.ContainsFunc(urls, func(known string) bool { return repourl.Same(known, url) })
}
