package workflow

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dropped"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
)

// A LostPin is one that the merge at hand drops.
type LostPin struct {
	dropped.Pin
	// BringIn is the command line that makes up for it.
	BringIn string `json:"bringIn"`
}

// A mergingProject is what can be known of a project in the middle of a merge, when its files may be
// half written. The zero value stands for no project at all.
type mergingProject struct {
	w      *engine.Workspace
	config meta.Project
	paths  map[string]string
}

// readMergingProject reads project.cfg from the disk, or from HEAD if the merge has broken it there.
func readMergingProject(ctx context.Context, w *engine.Workspace) (p mergingProject, err error) {
	p = mergingProject{w: w, paths: map[string]string{}}
	file := engine.ConfigPathIn(w.Dir)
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
		project, err := projectOf(file, data, local)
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

// projectOf returns the meaning of a project.cfg under local, which may be nil.
func projectOf(file string, data []byte, local *meta.Local) (*meta.Project, error) {
	config, err := meta.ParseConfig(file, data)
	if err != nil {
		return nil, err
	}
	return config.Project(local, "")
}

// component returns the way to a component, and its repository if that is there.
func (p mergingProject) component(name string) (dir string, repo vcs.Repository) {
	path, listed := p.paths[name]
	if !listed {
		return name, nil
	}
	repo, err := p.w.Systems.Open(filepath.Join(p.w.Dir, path))
	if err != nil {
		repo = nil
	}
	return p.w.FromCwd(path), repo
}

func (p mergingProject) lostPins(ctx context.Context, conflicts []merge.Conflict) []LostPin {
	lost := make([]LostPin, len(conflicts))
	for i, c := range conflicts {
		pin := dropped.Pin{Component: c.Name, Kept: c.Kept(), Dropped: c.Dropped()}
		dir, repo := p.component(c.Name)
		lost[i] = LostPin{pin, pin.BringIn(ctx, dir, repo)}
	}
	return lost
}

// record notes the pins for status, commit and publish to mention.
func (p mergingProject) record(ctx context.Context, lost []LostPin) error {
	if len(lost) == 0 || p.w == nil || p.w.Repo == nil {
		return nil
	}
	at, err := p.w.Repo.Position(ctx)
	if err != nil {
		return err
	}
	pins := make([]dropped.Pin, len(lost))
	for i := range lost {
		pins[i] = lost[i].Pin
	}
	return dropped.Record(p.w.Repo, at, isMerging(ctx, p.w.Repo, at), pins)
}

// isMerging reports whether "git merge" is at work, or has stopped. It tells its drivers what it
// merges in GITHEAD_<id>, which is still set while it applies an autostash afterwards.
func isMerging(ctx context.Context, repo vcs.Repository, at vcs.Position) bool {
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		if id, found := strings.CutPrefix(name, "GITHEAD_"); found && vcs.Revision(id).IsGit() {
			done, err := repo.Contains(ctx, at.Revision, vcs.Revision(id))
			return !done && err == nil
		}
	}
	return repo.Underway(ctx) == "merge"
}

func readSides(base, this, other string) (sides vcs.Sides, err error) {
	for _, side := range []struct {
		file string
		data *[]byte
	}{{base, &sides.Base}, {this, &sides.This}, {other, &sides.Other}} {
		if side.file == os.DevNull {
			continue
		}
		if *side.data, err = textfile.ReadBytes(side.file); err != nil {
			return sides, err
		}
	}
	return sides, nil
}
