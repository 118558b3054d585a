package mergedriver

import (
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
	"github.com/scmproj/git-scmproj/meta"
)

// A mergingProject is what can be known of a project in the middle of a merge, when its files may be
// half written. The zero value stands for no project at all.
type mergingProject struct {
	w      *workspace.Workspace
	file   string
	config meta.Project
	paths  map[string]string
}

// readMergingProject reads project.cfg from the disk, or from HEAD if the merge has broken it there.
func readMergingProject(ctx context.Context, w *workspace.Workspace) (p mergingProject, err error) {
	file := workspace.ConfigPathIn(w.Dir)
	p = mergingProject{w: w, file: file, paths: map[string]string{}}
	if file == "" {
		return p, nil
	}
	var local *meta.Local
	if data, err := w.ReadFile(ctx, meta.LocalPath); err == nil {
		local, _ = meta.ParseLocal(meta.LocalPath, data)
	}
	read := func(data []byte, err error) error {
		if err != nil {
			return err
		}
		project, err := workspace.ParseProject(file, data, local)
		if err == nil {
			p.config = *project
		}
		return err
	}
	if err = read(w.ReadFile(ctx, file)); err != nil && w.Repo != nil {
		if at, _ := w.Repo.Position(ctx); at.Revision != "" && read(w.Repo.ReadFile(ctx, at.Revision, file)) == nil {
			err = nil
		}
	}
	for _, c := range p.config.Components {
		p.paths[c.Name] = c.Path
	}
	return p, err
}

// place says where a component is.
func (p mergingProject) place(name string) lostpins.Place {
	if p.w == nil {
		return lostpins.Place{}
	}
	place := lostpins.Place{Project: p.w.FromCwd(".")}
	if path, listed := p.paths[name]; listed {
		place.Dir = p.w.FromCwd(path)
		if repo, err := p.w.Systems.Open(filepath.Join(p.w.Dir, path)); err == nil {
			place.Repo = repo
		}
	}
	return place
}
