package git

import (
	"iter"
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

const gitmodulesFile = ".gitmodules"

// submoduleSetting returns the NAME of a key submodule.NAME.variable.
func submoduleSetting(key, variable string) (name string, isThat bool) {
	rest, isSubmodule := strings.CutPrefix(key, "submodule.")
	name, isThat = strings.CutSuffix(rest, "."+variable)
	return name, isSubmodule && isThat
}

// listedPaths yields the name and the path of each submodule in the settings of a .gitmodules.
func listedPaths(gitmodules gitconfig.Config) iter.Seq2[string, string] {
	return func(yield func(name, path string) bool) {
		for _, entry := range gitmodules {
			if name, isPath := submoduleSetting(entry.Key, "path"); isPath && !yield(name, entry.Value) {
				return
			}
		}
	}
}

// listedIn returns the names and paths in the text of a .gitmodules.
func listedIn(data []byte) (links []vcs.Gitlink) {
	text, _ := textfile.Decode(gitmodulesFile, data)
	config, _ := gitconfig.Parse(text)
	for name, at := range listedPaths(config) {
		links = append(links, vcs.Gitlink{Name: vet.UsableName(name), Path: path.Clean(at)})
	}
	return links
}

// ActiveKey is the setting that is false for a former submodule. Otherwise a recursive checkout of an
// older commit takes the repository at its path back, and overwrites the changes there.
func ActiveKey(submodule string) string { return "submodule." + submodule + ".active" }

// URLKey is the setting that git submodule init makes.
func URLKey(submodule string) string { return "submodule." + submodule + ".url" }

// ActiveSubmodules is the setting with the pathspecs of the submodules that git looks after.
const ActiveSubmodules = "submodule.active"
