package git

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// A StrayLink is a relative link into .repo that leads nowhere, since its tree was moved to another depth.
type StrayLink struct {
	file, target string
	isGitFile    bool
}

// StrayLinks lists the broken links of the tree at dir whose targets are found in a .repo further up.
func StrayLinks(dir string) []StrayLink {
	dotGit := filepath.Join(dir, ".git")
	candidates := []string{dotGit}
	if files.IsUnlinkedDir(dotGit) {
		entries, _ := os.ReadDir(dotGit)
		for _, entry := range entries {
			if entry.Type()&os.ModeSymlink != 0 {
				candidates = append(candidates, filepath.Join(dotGit, entry.Name()))
			}
		}
	}
	var stray []StrayLink
	for _, file := range candidates {
		way, err := os.Readlink(file)
		isGitFile := err != nil
		if isGitFile {
			data, _ := files.Read(file)
			way = strings.TrimPrefix(string(data), "gitdir: ")
		}
		if target := findAbove(filepath.Dir(file), way); target != "" {
			stray = append(stray, StrayLink{file, target, isGitFile})
		}
	}
	return stray
}

// findAbove takes a relative path from dir into .repo that leads nowhere, and returns its target in the nearest
// .repo above dir that has it. For any other path it returns "".
func findAbove(dir, way string) string {
	_, inside, isIntoRepo := strings.Cut(filepath.ToSlash(strings.TrimRight(way, "\r\n")), "../"+gitdir.RepoDir+"/")
	if !isIntoRepo || isDirectory(filepath.Dir(followPath(dir, way))) {
		return ""
	}
	for above := files.RealPath(dir); above != filepath.Dir(above); above = filepath.Dir(above) {
		if target := filepath.Join(above, gitdir.RepoDir, inside); files.Exists(target) {
			return target
		}
	}
	return ""
}

// Mend makes the link lead to its target again.
func (l StrayLink) Mend() error {
	way := pathBetween(filepath.Dir(l.file), l.target)
	if l.isGitFile {
		return writeGitFile(filepath.Dir(l.file), way)
	}
	temporary := l.file + files.TempSuffix
	_ = os.Remove(temporary)
	if err := os.Symlink(filepath.FromSlash(way), temporary); err != nil {
		return err
	}
	return files.Rename(temporary, l.file)
}
