package project

import (
	"context"
	"maps"
	"path"

	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Remove takes components out of their project, its snapshot and its overrides. A tree that holds no
// work is parked; any other stays.
func Remove(ctx context.Context, w *engine.Writer, words []string, dryRun bool) (*engine.Result, error) {
	survey, err := w.Load(ctx, workspace.Selection{})
	if err != nil {
		return nil, err
	}
	named, err := survey.FindAll(words)
	if err != nil {
		return nil, err
	}
	byProject := map[*workspace.Project][]*workspace.Component{}
	for _, c := range named {
		byProject[c.Project] = append(byProject[c.Project], c)
	}
	files := map[string][]byte{}
	for project, components := range byProject {
		if err := unlist(ctx, w.Workspace, project, components, files); err != nil {
			return nil, err
		}
	}
	return w.Run(ctx, engine.Request{DryRun: dryRun, Only: workspace.IDs(named), Files: files})
}

// unlist adds the edited meta files to files. None is nil, as that would delete it.
func unlist(ctx context.Context, w *workspace.Workspace, project *workspace.Project, components []*workspace.Component, files map[string][]byte) error {
	configPath, localPath := path.Join(project.Path, project.ConfigPath), path.Join(project.Path, meta.LocalPath)
	config, err := w.EditFile(ctx, configPath)
	if err != nil {
		return err
	}
	local, err := w.EditFile(ctx, localPath)
	if err != nil {
		return err
	}
	pins := maps.Clone(project.Pins)
	for _, c := range components {
		if section := meta.ComponentSection(c.Name); len(local.Settings(section)) > 0 {
			local.Remove(section)
			files[localPath] = append([]byte{}, local.Bytes()...)
		}
		if c.Config.Personal {
			continue
		}
		if err := config.RemoveComponent(c.Name); err != nil {
			return err
		}
		files[configPath] = append([]byte{}, config.Bytes()...)
		delete(pins, c.Name)
	}
	if len(pins) < len(project.Pins) {
		files[path.Join(project.Path, meta.SnapshotPath)] = append([]byte{}, snapshot.Format(pins, project.Config.SnapshotStyle)...)
	}
	return nil
}
