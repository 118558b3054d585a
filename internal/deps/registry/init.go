package registry

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

const readme = `# A registry of packages

Each file ` + "`Bricks/NAME/X.Y.Z.toml`" + ` is one version of a package: its manifest, and a ` + "`source`" + ` that
names its repository. The code is at the tag ` + "`vX.Y.Z`" + ` there.

    git scmproj get NAME --registry URL         # use a package
    git scmproj release X.Y.Z --registry URL    # offer a version, from the package's repository
    git scmproj registry check --base REV       # check an offer against what REV has published
`

// StartingFiles returns the files of an empty registry, by path. It refuses a directory that is in use.
func StartingFiles(dir string) (map[string][]byte, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == bricksDir }) {
		return nil, refusal.New(dir+" is a registry already", "check it: git scmproj registry check "+refusal.Word(dir))
	}
	if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() != ".git" }) {
		return nil, refusal.New(dir+" is not empty", "name a new directory")
	}
	return map[string][]byte{"README.md": []byte(readme), bricksDir + "/.gitkeep": {}}, nil
}

// Init writes the starting files in dir, and commits them in a repository that it makes if need be.
func Init(ctx context.Context, system *git.System, dir string, contents map[string][]byte) error {
	for file, data := range contents {
		if err := (files.Door{Root: dir}).Replace(file, data, 0o666); err != nil {
			return err
		}
	}
	if _, err := system.Init(ctx, dir); err != nil {
		return err
	}
	repo, err := system.At(dir)
	if err != nil {
		return err
	}
	paths := slices.Sorted(maps.Keys(contents))
	if err := repo.Stage(ctx, paths...); err != nil {
		return err
	}
	if _, err := repo.Commit(ctx, vcs.NewCommit{Message: "Start the registry", Only: paths}); err != nil {
		return refusal.New(fmt.Sprintf("the registry is made, but not committed: %v", err), "once that is fixed: git -C "+refusal.Word(dir)+" commit")
	}
	return nil
}
