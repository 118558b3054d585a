package archive

import (
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// longestPath is Linux's, for a name and for a link's target.
const longestPath = 4096

// checkPath refuses a name that, unpacked on some system, leaves the directory or lands in a .git. It allows more
// than vet.Path does, as git can check out any other name.
func checkPath(name string) error {
	if len(name) > longestPath {
		return fmt.Errorf("the path %s is too long", vet.Quote(name))
	}
	isAbsolute := strings.HasPrefix(name, `\`) || strings.Index(name, ":/") == 1 || strings.Index(name, `:\`) == 1
	for segment := range strings.SplitSeq(name, "/") {
		for piece := range strings.SplitSeq(segment, `\`) {
			stem, _, _ := strings.Cut(piece, ":")
			switch folded := vet.Fold(stem); {
			case isAbsolute || segment == "" || strings.TrimRight(piece, " ") == "..":
				return fmt.Errorf("the path %s would leave the archive", vet.Quote(name))
			case segment == ".":
				return fmt.Errorf(`the path %s has "." as a part`, vet.Quote(name))
			case folded == ".git" || folded == "git~1":
				return fmt.Errorf("the path %s would be unpacked as a repository's own files", vet.Quote(name))
			}
		}
	}
	return nil
}

// CleanPrefix returns what goes before each name. As for git archive, only with a slash at its end is that a directory.
func CleanPrefix(prefix string) (string, error) {
	if prefix = strings.TrimPrefix(prefix, "./"); prefix == "" {
		return "", nil
	}
	for strings.Contains(prefix, "//") {
		prefix = strings.ReplaceAll(prefix, "//", "/")
	}
	// Check it with a name after it, so that C:/ is seen to be absolute.
	if strings.HasSuffix(prefix, "/") {
		return prefix, checkPath(prefix + "FILE")
	}
	return prefix, checkPath(prefix)
}

// checkOverlaps refuses two entries of one name, and one below a file or link. The entries are sorted.
func (p *plan) checkOverlaps() error {
	for i := 1; i < len(p.entries); i++ {
		a, b := p.entries[i-1], p.entries[i]
		var problem string
		switch {
		case a.path == b.path && (a.kind != vcs.Submodule || b.kind != vcs.Submodule):
			problem = "it would be in the archive twice"
		case a.kind == vcs.Submodule || !strings.HasPrefix(b.path, a.path+"/"):
			continue
		case a.kind == vcs.Symlink:
			problem = "it lies below the symbolic link " + a.path + ", and so could leave the archive"
		default:
			problem = "it lies below the file " + a.path
		}
		return refuse(b.path, refusal.New(problem, "move one of the two, or give it export-ignore, and commit that"))
	}
	return nil
}
