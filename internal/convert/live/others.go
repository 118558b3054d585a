package live

import (
	"context"
	"path"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Others implements workspace.Others.
type Others struct {
	Git *git.System
}

// Submodules implements workspace.Others.
func (Others) Submodules() workspace.Describer { return submodules{} }

// SubmoduleAt implements workspace.Others.
func (Others) SubmoduleAt(dir, inner string) (name string) {
	data, _ := files.ReadUnlinked(filepath.Join(dir, gitmodules.FileName))
	listed, _ := gitmodules.List(convert.File{Name: gitmodules.FileName, Data: data})
	for _, entry := range listed.Entries {
		if path.Clean(entry.Path) == inner {
			name = vet.UsableName(entry.Name)
		}
	}
	return name
}

// ManifestAt implements workspace.Others.
func (o Others) ManifestAt(ctx context.Context, dir string) *workspace.ManifestHome {
	return nil
}
