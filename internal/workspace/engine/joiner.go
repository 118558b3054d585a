package engine

import (
	"context"
	"path"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/meta"
)

// NewJoiner returns a Joiner that reads the workspace only if it has pins to join.
func (w *Writer) NewJoiner(selection workspace.Selection, policy integrate.PinPolicy) *integrate.Joiner {
	var loading sync.Once
	var survey *workspace.Survey
	return integrate.NewJoiner(func(ctx context.Context, id workspace.ID) *integrate.Project {
		// The change may be what mends a broken file. If it is not, planning says what is wrong.
		loading.Do(func() { survey, _ = w.Load(ctx, selection) })
		if survey == nil {
			return nil
		}
		for _, p := range survey.Projects() {
			if p.ID == id {
				return w.projectToJoin(p)
			}
		}
		return nil
	}, policy, w.forecast != nil)
}

func (w *Writer) projectToJoin(p *workspace.Project) *integrate.Project {
	project := &integrate.Project{
		ID: p.ID, Repo: p.Repo, SnapshotFile: w.FromCwd(path.Join(p.Path, meta.SnapshotPath)),
		JoinsGitlinks: p.Kind == workspace.Submodules || p.Kind == workspace.MetaFiles && p.Owner == nil && w.Others != nil,
		Components:    make(map[string]*integrate.Component, len(p.Components)),
	}
	if w.Others != nil {
		project.CarrySubmodules = w.Others.CarrySubmodules
	}
	if p.Kind == workspace.MetaFiles {
		project.Style = &p.Config.SnapshotStyle
	}
	for _, c := range p.Components {
		project.Components[c.Name] = w.ComponentToJoin(c)
	}
	return project
}

// ComponentToJoin describes a component of a Survey to a Joiner.
func (w *Writer) ComponentToJoin(c *workspace.Component) *integrate.Component {
	return &integrate.Component{
		ID: c.ID, Config: c.Config, Path: c.Path, Dir: w.FromCwd(c.Path), Repo: c.Repo,
		Held: func() ([]integrate.HeldPatch, error) {
			if w.HeldPatches == nil {
				return nil, nil
			}
			return w.HeldPatches(c.Repo)
		},
		Mainline: func(ctx context.Context) vcs.Revision {
			source := c.Source
			if c.FollowsRoot() {
				source.Branch = ""
			}
			tip, _ := c.Repo.Tip(ctx, source)
			return tip
		},
		Fetch: func(ctx context.Context, rev vcs.Revision) error {
			if err := w.CheckURL(ctx, c); err != nil {
				return err
			}
			_, err := w.fetchAnywhere(ctx, c, c.Repo, string(rev))
			return err
		},
	}
}
