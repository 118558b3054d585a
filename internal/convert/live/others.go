package live

import (
	"context"
	"os"
	"path"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/repoxml"
	"github.com/scmproj/git-scmproj/internal/convert/west"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// Others implements workspace.Others.
type Others struct {
	Git *git.System
}

// Submodules implements workspace.Others.
func (Others) Submodules() workspace.Describer { return submodules{} }

// SubmoduleAt implements workspace.Others.
func (Others) SubmoduleAt(dir, inner string) (name string) {
	for _, entry := range listedOnDisk(dir) {
		if entry.Path == inner {
			name = entry.Name
		}
	}
	return name
}

// manifestSetting is the git setting that names the manifest of a repository whose components lie inside it.
const manifestSetting = "scmproj.manifest"

// ManifestAt implements workspace.Others.
func (o Others) ManifestAt(ctx context.Context, dir string) *workspace.ManifestHome {
	m := manifest{git: o.Git, repoPath: "."}
	if config, _ := west.ReadConfig(dir); filepath.IsLocal(config.Manifest()) {
		m.format, m.file, m.includes = formats.West, filepath.ToSlash(config.Manifest()), config.ManifestDir()
		m.repoPath = repositoryAround(dir, m.includes)
	} else if client := relpath.OnDisk(dir, repoxml.ClientManifest); files.Exists(client) {
		m.format, m.file, m.includes, m.repoPath = formats.Repo, repoxml.ClientManifest, repoxml.ManifestsDir, repoxml.ManifestsDir
		// An early repo makes it a link to the manifest.
		if target, err := os.Readlink(client); err == nil && filepath.IsLocal(target) {
			m.file = path.Join(repoxml.ClientDir, filepath.ToSlash(target))
		}
	} else if m.file = o.settingIn(ctx, dir); m.file == "" {
		return nil
	}
	return &workspace.ManifestHome{Describer: m, RepoPath: m.repoPath}
}

// repositoryAround returns the nearest repository from inner up to top, as a path from top, or else inner.
func repositoryAround(top, inner string) string {
	for dir := inner; ; dir = path.Dir(dir) {
		if files.Exists(relpath.OnDisk(top, dir+"/.git")) {
			return dir
		}
		if dir == "." {
			return inner
		}
	}
}

func (o Others) settingIn(ctx context.Context, dir string) string {
	repo, err := o.Git.At(dir)
	if err != nil {
		return ""
	}
	// Only the repository's own setting counts: a global one would make a project of every clone.
	config, _ := repo.OwnSettings(ctx)
	if file := config.Get(manifestSetting); filepath.IsLocal(file) {
		return path.Clean(filepath.ToSlash(file))
	}
	return ""
}
