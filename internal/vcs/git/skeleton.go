package git

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// A skeleton is what git init makes for this user on this file system.
type skeleton struct {
	// isPlain is set when that is only a config, and samples that nobody misses. Then we can make
	// a repository with no process and a third of the files.
	isPlain bool
	config  string
}

// skeleton runs git init once, inside dir, to see what it makes.
func (s *System) skeleton(ctx context.Context, dir string) skeleton {
	// A scratch copy gets no files, and must not speak for the workspace's file system.
	if filepath.Base(dir) == scratchName {
		return skeleton{isPlain: true, config: "[core]\n\trepositoryformatversion = 0\n"}
	}
	s.probe.once.Do(func() {
		probe := filepath.Join(dir, "probe")
		defer os.RemoveAll(probe)
		if os.MkdirAll(probe, 0o777) != nil {
			return
		}
		if _, err := (site{system: s, dir: probe}).run(ctx, "init", "-q"); err == nil {
			s.probe.skeleton = readSkeleton(filepath.Join(probe, ".git"))
		}
	})
	return s.probe.skeleton
}

func readSkeleton(gitDir string) skeleton {
	text, _ := os.ReadFile(filepath.Join(gitDir, "config"))
	config, err := gitconfig.Parse(string(text))
	found := skeleton{config: string(text), isPlain: err == nil && len(config) > 0}
	for _, entry := range config {
		if !strings.HasPrefix(entry.Key, "core.") || entry.Key == "core.sharedrepository" || entry.Key == "core.worktree" {
			found.isPlain = false
		}
	}
	exclude, _ := os.ReadFile(filepath.Join(gitDir, "info", "exclude"))
	for line := range strings.Lines(string(exclude)) {
		found.isPlain = found.isPlain && line[0] == '#'
	}
	_ = fs.WalkDir(os.DirFS(gitDir), ".", func(name string, entry fs.DirEntry, err error) error {
		isUsual := err == nil && (entry.IsDir() || strings.HasSuffix(name, ".sample") || slices.Contains([]string{"HEAD", "config", "description", "info/exclude"}, name))
		found.isPlain = found.isPlain && isUsual
		return nil
	})
	return found
}
