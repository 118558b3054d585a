package live

import (
	"bytes"
	"cmp"
	"context"
	"path"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/west"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// LayOut makes a file of the new clone at dir the workspace's manifest. It returns where in the workspace the clone
// belongs, and the files that go beside it: west wants the clone in a directory of its own.
func LayOut(ctx context.Context, system *git.System, dir, url, file string) (checkout.Layout, error) {
	layout := checkout.Layout{RepoPath: "."}
	clean, err := vet.Path(file)
	if err != nil {
		return layout, err
	}
	repo, err := system.At(dir)
	if err != nil {
		return layout, refusal.New("--manifest needs a git repository", "clone it without, then: git scmproj import "+refusal.Word(clean))
	}
	read, err := convert.Dirs{Roots: []string{dir}}.ReadFile(clean)
	if read.Name = clean; err != nil {
		return layout, refusal.New(url+" has no file "+clean, "name its west.yml, .repos or repo XML file, by its path in the repository")
	}
	switch format, err := formats.Detect(read); {
	case err != nil || format == formats.Gitmodules:
		return layout, err
	case format != formats.West:
		return layout, repo.ChangeSettings(ctx, map[string]string{manifestSetting: clean})
	}
	self, err := west.SelfPath(read)
	layout.RepoPath = cmp.Or(self, repourl.BaseName(url))
	layout.Files = map[string][]byte{west.ConfigPath: west.FormatConfig(layout.RepoPath, clean)}
	return layout, err
}

// SetUpWest does what west init -l would, in a new clone of a project that was imported from west.
func SetUpWest(ctx context.Context, w *workspace.Workspace) error {
	root, isGit := git.From(w.Repo)
	if !isGit || w.Kind != workspace.MetaFiles || files.Exists(filepath.Join(w.Dir, west.ConfigDir)) {
		return nil
	}
	configPath := workspace.ConfigPathIn(w.Dir)
	config, _ := w.ReadFile(ctx, configPath)
	if !bytes.Contains(config, []byte("[import")) {
		return nil
	}
	project, err := workspace.ParseProject(configPath, config, nil)
	if err != nil {
		return err
	}
	for _, name := range project.Imports {
		clean, err := vet.Path(name)
		if err != nil {
			continue
		}
		data, _ := w.ReadFile(ctx, clean)
		if format, _ := formats.Detect(convert.File{Name: clean, Data: data}); format == formats.West {
			dir := repositoryAround(w.Dir, path.Dir(clean))
			return cmp.Or(root.HideForeign([]string{west.ConfigDir}), w.Door().Replace(west.ConfigPath, west.FormatConfig(dir, relpath.Below(clean, dir)), 0o666))
		}
	}
	return nil
}
