package importer

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/project"
	"github.com/scmproj/git-scmproj/internal/convert/reimport"
	"github.com/scmproj/git-scmproj/internal/convert/source"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// proposeFiles puts the new meta files into the request.
func (i *importer) proposeFiles(ctx context.Context) error {
	configPath, before, err := i.readConfig(ctx)
	if err != nil {
		return err
	}
	data, err := i.w.ReadFile(ctx, meta.SnapshotPath)
	if err != nil {
		return err
	}
	pins, err := snapshot.Parse(i.w.FromCwd(meta.SnapshotPath), data)
	if err != nil {
		return err
	}
	request := mergeRequest(i.Source, before)
	request.Pins, request.Force = pins, i.options.DiscardEdits
	request.HeadAt = func(path string) snapshot.Revision {
		repo, _ := i.w.OpenRepo(relpath.OnDisk(i.w.Dir, path))
		// A dry run that only writes files asks whether the manifest has changed, and not whether its clone has moved.
		if isCheck := i.options.Checkout.FilesOnly && i.options.Checkout.DryRun; repo == nil || isCheck {
			return ""
		}
		at, _ := repo.Position(ctx)
		return at.Revision
	}
	i.Merge, err = reimport.Merge(request)
	if err != nil {
		return err
	}
	i.request.Files[configPath] = i.Merge.Config
	if data == nil || i.Merge.Repinned {
		i.request.Files[meta.SnapshotPath] = snapshot.Format(i.Merge.Pins, i.Merge.Style)
	}
	i.request.SaveEdits = []string{meta.SnapshotPath}
	// Unless they are discarded, the merge has carried the user's edits of project.cfg over.
	if i.options.DiscardEdits {
		i.request.SaveEdits = append(i.request.SaveEdits, configPath)
	}
	return i.proposeLocal(ctx)
}

func mergeRequest(s *source.Source, config []byte) reimport.Request {
	return reimport.Request{Config: config, Source: s.Name, Entries: s.Entries, WestCommands: s.WestCommands}
}

// readConfig returns the project.cfg to import into, which is a new one if there is none.
func (i *importer) readConfig(ctx context.Context) (path string, data []byte, err error) {
	if path = workspace.ConfigPathIn(i.w.Dir); path != "" {
		data, err = i.w.ReadFile(ctx, path)
	} else {
		path = meta.ConfigPath
		data, err = i.startFiles(ctx)
	}
	if err != nil || !i.HasSubmodules {
		return path, data, err
	}
	config, err := meta.Edit(i.w.FromCwd(path), data)
	if err != nil {
		return "", nil, err
	}
	// With these two, pins merge as gitlinks did.
	project := meta.Section{Kind: "project"}
	for _, setting := range []meta.Setting{{Key: "merge-policy", Value: string(meta.PolicyAncestry)}, {Key: "snapshot-style", Value: string(snapshot.Spaced)}} {
		if err == nil && config.Get(project, setting.Key) == "" {
			err = config.Set(project, setting.Key, setting.Value)
		}
	}
	return path, config.Bytes(), err
}

// startFiles proposes the meta files of an empty project. Its name is the origin's, which is the same in each clone.
func (i *importer) startFiles(ctx context.Context) ([]byte, error) {
	err := project.StartFiles(ctx, i.w, i.request.Files)
	data := i.request.Files[meta.ConfigPath]
	if err != nil || i.w.Repo == nil {
		return data, err
	}
	origin, err := vcs.BaseOf(ctx, i.w.Repo)
	name := repourl.BaseName(origin)
	if err != nil || name == "/" {
		return data, err
	}
	config, err := meta.Edit(meta.ConfigPath, data)
	if err != nil {
		return nil, err
	}
	err = config.Set(meta.Section{Kind: "project"}, "name", name)
	if server := i.reviewBeside(origin); err == nil && server != "" {
		err = config.Set(meta.Section{Kind: "project"}, meta.SelfReviewKey, server)
	}
	return config.Bytes(), err
}

// reviewBeside returns the Gerrit that the manifest names for the server of the root's origin, or "".
func (i *importer) reviewBeside(origin string) string {
	var components []meta.Component
	for _, entry := range i.Source.Entries {
		components = append(components, entry.Component)
	}
	return workspace.ReviewBeside(origin, components).Server
}
