package importer

import (
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// chooseTargets sends to the tip of their branch the components that now follow another one, and those whose
// manifests were just read at that tip.
func (i *importer) chooseTargets() {
	moves := map[workspace.ID]bool{}
	for _, name := range i.Merge.Retargeted {
		moves[i.w.ID.Child(name)] = true
	}
	for _, name := range i.Source.Importers {
		moves[i.w.ID.Child(i.Merge.Names[name])] = true
	}
	manifest := ""
	if file := i.options.Manifest.File; file != "" {
		manifest = relpath.Between(files.RealPath(i.w.Dir), files.RealPath(file))
	}
	i.request.Target = func(c *workspace.Component) engine.Target {
		// At its pin, the component that holds the manifest may have an older one than that which is being imported.
		if relpath.Within(manifest, c.Path) || i.adoptsOnOwnBranch(c) {
			return engine.Target{Stay: true}
		}
		return engine.Target{Tip: moves[c.ID] && c.WantedBy == workspace.ByBranch && !i.options.Offline}
	}
}

// adoptsOnOwnBranch reports whether a clone is about to be adopted for which a local manifest names a branch.
// The engine would take that override for a new one, and go to the tip.
func (i *importer) adoptsOnOwnBranch(c *workspace.Component) bool {
	if i.Source.Personal == nil || c.WantedBy != workspace.ByLocal || c.Wanted != "" {
		return false
	}
	repo, err := i.options.Manifest.Git.At(c.Dir)
	if err != nil {
		return false
	}
	baseline, err := state.ReadBaseline(repo.ControlDir())
	return err == nil && baseline.URL == ""
}
