package git

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// KnownSize implements vcs.System. It knows what the cache has, and the packs of a repository on this machine.
func (s *System) KnownSize(ctx context.Context, url string) int64 {
	config, _ := s.nowhere().settings(ctx)
	if url = config.RewriteURL(url); repourl.IsLocal(url) {
		return sizeOfFiles(filepath.Join(localGitDir(url, "."), "objects", "pack"), ".pack")
	}
	if s.options.CacheDir == "" {
		return 0
	}
	return sizeOfFiles(s.cache().PackDir(url), ".pack")
}

// sizeOfFiles adds up the files in dir whose names end in suffix.
func sizeOfFiles(dir, suffix string) (size int64) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), suffix) {
			continue
		}
		if info, err := entry.Info(); err == nil {
			size += info.Size()
		}
	}
	return size
}
