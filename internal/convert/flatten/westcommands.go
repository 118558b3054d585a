package flatten

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// placeSelfCommands hands on the extension commands of an imported west.yml's own repository. If that
// is a component, the new manifest lies in another one, and the commands go with the component.
func (f *flattener) placeSelfCommands(root *workspace.Project) {
	commands := convert.WestCommands(root.Config.Variables, convert.SelfWestCommandsKey)
	if len(commands) == 0 {
		return
	}
	if f.Format != formats.West {
		f.manifest.Omissions.Add(meta.Position{File: f.w.FromCwd(root.ConfigPath)}, "", convert.SelfWestCommandsKey+": only west has extension commands")
		return
	}
	for i, entry := range slices.Backward(f.manifest.Entries) {
		if slices.ContainsFunc(root.Config.Imports, func(file string) bool {
			return relpath.Within(file, entry.Path) && workspace.IsWestImport(file)
		}) {
			f.manifest.Entries[i].AddWestCommands(commands...)
			return
		}
	}
	f.manifest.WestCommands = commands
}
