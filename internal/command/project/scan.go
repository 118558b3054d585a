package project

import (
	"context"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// A scanner looks below a root for clones that could be its components.
type scanner struct {
	*workspace.Workspace
	config *meta.Editor
	// names and paths hold those that the project has already.
	names, paths map[string]bool
	added        []workspace.ID
}

// addFoundClones makes the request add, adopt and pin each clone that the project does not list yet.
func addFoundClones(ctx context.Context, w *workspace.Workspace, configPath string, request *engine.Request) (err error) {
	s := &scanner{Workspace: w, names: map[string]bool{}, paths: map[string]bool{}}
	data, isNew := request.Files[configPath]
	if !isNew {
		survey, err := w.Load(ctx, workspace.Selection{})
		if err != nil {
			return err
		}
		for _, c := range survey.Root.Components {
			s.names[c.Name], s.paths[c.Path] = true, true
		}
		if data, err = w.ReadFile(ctx, configPath); err != nil {
			return err
		}
	}
	if s.config, err = meta.Edit(configPath, data); err != nil {
		return err
	}
	if err := s.walk(ctx, w.Dir, w.Repo); err != nil {
		return err
	}
	request.Files[configPath], request.Only = s.config.Bytes(), s.added
	request.Target = func(c *workspace.Component) engine.Target {
		return engine.Target{Stay: true, Pin: c.Project.Owner == nil}
	}
	return nil
}

// walk looks at dir and below. outer is the repository around it, if there is one.
func (s *scanner) walk(ctx context.Context, dir string, outer vcs.Repository) error {
	return filepath.WalkDir(dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() || name == s.Dir {
			return context.Cause(ctx)
		}
		fromRoot := filepath.ToSlash(name[len(s.Dir)+1:])
		if _, err := meta.CleanPath(fromRoot); err != nil {
			return filepath.SkipDir
		}
		repo, err := s.Systems.Open(name)
		if vcs.IsNoRepository(err) {
			return nil
		}
		if err == nil {
			err = s.consider(ctx, fromRoot, repo, outer)
		}
		if err != nil {
			return err
		}
		return filepath.SkipDir
	})
}

func (s *scanner) consider(ctx context.Context, fromRoot string, repo, outer vcs.Repository) error {
	if outer != nil {
		if isSubmodule, err := outer.Tracks(ctx, filepath.ToSlash(repo.Dir()[len(outer.Dir())+1:])); isSubmodule || err != nil {
			s.Warn(fromRoot + " is a submodule, and was passed over\nto convert the submodules: git scmproj import")
			return err
		}
	}
	if !s.paths[fromRoot] {
		if err := s.add(ctx, fromRoot, repo); err != nil {
			return err
		}
	}
	if workspace.ConfigPathIn(repo.Dir()) != "" {
		return nil
	}
	// Look only in untracked directories. A clone in an ignored one, such as a build's download, is no component.
	changes, err := repo.Changes(ctx)
	for _, change := range changes {
		if change.Untracked && strings.HasSuffix(change.Path, "/") {
			if err := s.walk(ctx, filepath.Join(repo.Dir(), change.Path), repo); err != nil {
				return err
			}
		}
	}
	return err
}

func (s *scanner) add(ctx context.Context, fromRoot string, repo vcs.Repository) error {
	if at, err := repo.Position(ctx); at.Revision == "" {
		s.Warn(fromRoot + " has no commit yet, and was passed over")
		return err
	}
	c := meta.Component{Name: path.Base(fromRoot), Path: fromRoot}
	if s.names[c.Name] {
		c.Name = fromRoot
	}
	if err := describeClone(ctx, s.Workspace, repo, &c); err != nil {
		return err
	}
	s.names[c.Name], s.added = true, append(s.added, s.ID.Child(c.Name))
	return s.config.AddComponent(c)
}

// describeClone fills in where a clone came from, and the branch that it follows if that is not the usual one.
func describeClone(ctx context.Context, w *workspace.Workspace, repo vcs.Repository, c *meta.Component) error {
	origin, err := repo.Origin(ctx)
	if err != nil {
		return err
	}
	if urls, _ := repo.RemoteURLs(ctx); origin == "" && len(urls) > 0 {
		origin = urls[0]
	}
	if repo.Kind() != w.Systems[0].Kind() {
		c.VCS = repo.Kind()
	}
	if origin == "" {
		c.URL = "./" + c.Path
		w.Warn(c.Path + " has no remote, so nobody else can clone it\npush it somewhere, and put that URL in " + meta.ConfigPath)
		return nil
	}
	if c.URL = repourl.WithoutSecret(origin); repourl.IsPath(origin) {
		c.URL = files.Absolute(repo.Dir(), origin)
	}
	at, err := repo.Position(ctx)
	if at.Branch == "" || c.Branch != "" {
		return err
	}
	usual, _ := repo.Tip(ctx, vcs.Source{URL: origin})
	if tip, err := repo.Tip(ctx, vcs.Source{URL: origin, Branch: at.Branch}); err == nil && tip != usual {
		c.Branch = at.Branch
	}
	return nil
}
