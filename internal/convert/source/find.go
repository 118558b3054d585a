package source

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/convert/repoxml"
	"github.com/scmproj/git-scmproj/internal/convert/west"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/meta"
)

// Search finds the manifest that a bare import means: that of the repository with submodules, or of the
// workspace of west or repo, that dir is in, which is then returned as root. Failing that, it is a
// file in dir or in the project around it. A format other than "" narrows the search.
func Search(dir string, format formats.Format) (file, root string, err error) {
	for at := dir; ; at = filepath.Dir(at) {
		if file := setUpIn(at, format); file != "" {
			return filepath.Join(at, file), at, nil
		}
		isProject := isThere(at, meta.ConfigPath)
		if found := looseIn(at, format); len(found) > 0 && (at == dir || isProject) {
			file, err = only(at, found)
			return file, "", err
		}
		if isProject || isThere(at, ".git") || at == filepath.Dir(at) {
			return "", "", nothingFound()
		}
	}
}

// In returns the one manifest in dir.
func In(dir string, format formats.Format) (string, error) {
	if file := setUpIn(dir, format); file != "" {
		return filepath.Join(dir, file), nil
	}
	return only(dir, looseIn(dir, format))
}

// ToolDirs lists the directories in dir where west and repo keep their own state.
func ToolDirs(dir string) []string {
	return slices.DeleteFunc([]string{repoxml.ClientDir, west.ConfigDir}, func(name string) bool { return !isThere(dir, name) })
}

func nothingFound() error {
	return refusal.New("there is no .gitmodules, west.yml, *.repos, .rosinstall or default.xml here", "name the manifest: git scmproj import FILE")
}

func only(dir string, found []string) (string, error) {
	switch len(found) {
	case 0:
		return "", nothingFound()
	case 1:
		return filepath.Join(dir, found[0]), nil
	default:
		return "", refusal.New("there are several manifests in "+dir+": "+refusal.List(found), "name one: git scmproj import "+refusal.Word(found[0]))
	}
}

func admits(wanted, format formats.Format) bool { return wanted == "" || wanted == format }

// setUpIn returns the manifest by which another tool has set dir up, or "".
func setUpIn(dir string, format formats.Format) string {
	switch configured := westManifest(dir); {
	case admits(format, formats.Gitmodules) && isThere(dir, gitmodules.FileName):
		return gitmodules.FileName
	case admits(format, formats.West) && configured != "":
		return configured
	case admits(format, formats.Repo) && isThere(dir, repoxml.ClientManifest):
		return repoxml.ClientManifest
	}
	return ""
}

// looseIn lists the files in dir that are named like manifests.
func looseIn(dir string, format formats.Format) []string {
	var found []string
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		isRepos := slices.Contains([]string{".repos", ".rosinstall"}, filepath.Ext(name)) && !entry.IsDir()
		if admits(format, formats.Repos) && isRepos ||
			admits(format, formats.West) && name == west.FileName || admits(format, formats.Repo) && name == repoxml.FileName {
			found = append(found, name)
		}
	}
	return found
}

// westManifest returns the manifest of the west workspace at dir, or "".
func westManifest(dir string) string {
	config, _ := west.ReadConfig(dir)
	return config.Manifest()
}

func isThere(dir, name string) bool { return files.Exists(filepath.Join(dir, name)) }
