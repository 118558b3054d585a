package importer

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert/reimport"
	"github.com/scmproj/git-scmproj/internal/convert/source"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Changed lists, by their path, the manifests that say something else than when the project imported them.
// system should be offline, since a partial clone fetches the files that it lacks.
func Changed(ctx context.Context, w *workspace.Workspace, system *git.System, project *workspace.Project, trees []*workspace.Status) (changed []string) {
	for _, file := range project.Config.Imports {
		// A stranger may have written the record. A manifest that lies outside the project cannot be found.
		if !vet.StaysInTree(file) || isInOutdatedTree(file, trees) {
			continue
		}
		if data, _ := w.ReadFile(ctx, file); data == nil {
			continue
		}
		if differs, err := hasChanged(ctx, w, system, project, file); err != nil {
			w.Warn("cannot tell whether " + w.FromCwd(file) + " has changed since it was imported: " + err.Error())
		} else if differs {
			changed = append(changed, file)
		}
	}
	return changed
}

// isInOutdatedTree reports whether a checkout has yet to bring the manifest. To import the old one would take the project back.
func isInOutdatedTree(file string, trees []*workspace.Status) bool {
	return slices.ContainsFunc(trees, func(s *workspace.Status) bool {
		return relpath.Within(file, s.Path) && (s.State == workspace.StateBehind || s.State == workspace.StateUnfetched)
	})
}

func hasChanged(ctx context.Context, w *workspace.Workspace, system *git.System, project *workspace.Project, file string) (bool, error) {
	s, err := source.Read(ctx, source.Request{File: relpath.OnDisk(w.Dir, file), Root: w.Dir, Cwd: w.Cwd, Git: system, AtHand: true})
	if err != nil {
		return false, err
	}
	config, err := w.ReadFile(ctx, project.ConfigPath)
	if err != nil {
		return false, err
	}
	return reimport.HasChanged(reimport.Glance{Request: mergeRequest(s, config), IsPartial: s.IsPartial, RelativeURLs: s.RelativeURLs})
}

// PinnedBy returns a function that names the imported manifest which gives a component its pin, or "" if none does.
func PinnedBy(ctx context.Context, w *workspace.Workspace, project *workspace.Project) (func(component string) string, error) {
	config, err := w.EditFile(ctx, project.ConfigPath)
	if err != nil {
		return nil, err
	}
	return reimport.PinnedBy(config), nil
}
