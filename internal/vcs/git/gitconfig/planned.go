package gitconfig

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/wildmatch"
)

// Planned returns the user's settings as a clone of url with that git directory would see them. It need not exist,
// so git cannot be asked. With gitDir "" they are those of no repository.
func Planned(gitDir, url string) (Config, error) {
	return Place{GitDir: gitDir, plannedURL: url, isPlanned: true}.user()
}

// plannedMeets decides the condition of an include in the file from. A new clone is on no branch yet.
func (p Place) plannedMeets(condition, from string) bool {
	kind, pattern, _ := strings.Cut(condition, ":")
	if urls, isURL := strings.CutPrefix(condition, "hasconfig:remote.*.url:"); isURL {
		return p.GitDir != "" && matches(urls, p.plannedURL)
	}
	if kind != "gitdir" && kind != "gitdir/i" || p.GitDir == "" {
		return false
	}
	switch {
	case strings.HasPrefix(pattern, "~/"):
		pattern = filepath.ToSlash(files.RealPath(Home())) + pattern[1:]
	case strings.HasPrefix(pattern, "./"):
		pattern = filepath.ToSlash(filepath.Dir(files.RealPath(from))) + pattern[1:]
	}
	return slices.ContainsFunc([]string{files.RealPathToBe(p.GitDir), p.GitDir}, func(dir string) bool {
		if dir = filepath.ToSlash(dir); kind == "gitdir/i" {
			return matches(gitDirGlob(strings.ToLower(pattern)), strings.ToLower(dir))
		}
		return matches(gitDirGlob(pattern), dir)
	})
}

// gitDirGlob completes the pattern of a gitdir condition as git does.
func gitDirGlob(pattern string) string {
	if !strings.HasPrefix(pattern, "/") && !filepath.IsAbs(pattern) {
		pattern = "**/" + pattern
	}
	if strings.HasSuffix(pattern, "/") {
		pattern += "**"
	}
	return pattern
}

func matches(pattern, text string) bool {
	glob, ok := wildmatch.Compile(pattern)
	return ok && glob.Match(text)
}
