package choices

import (
	"path/filepath"
	"runtime"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/repoxml"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// platformGroup is synced by default. "repo init -g" stores it along with the groups that it is given.
const platformGroup = "platform-" + runtime.GOOS

// repoGroups is what "repo init -g" was given.
type repoGroups []string

func readRepo(root string) (repoGroups, error) {
	file := filepath.Join(root, repoxml.ConfigPath)
	text, err := textfile.Read(file)
	if files.IsAbsent(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	config, err := gitconfig.Parse(text)
	if err != nil {
		return nil, refusal.New("cannot read repo's groups from "+file, "see what is wrong with it: git config --list --file "+refusal.Word(file))
	}
	return repoxml.SplitGroups(config.Get("manifest.groups")), nil
}

func (g repoGroups) wants(_ convert.Manifest, entry convert.Entry) bool {
	return entry.OnlyHoldsManifest || repoxml.IsChosen(entry, g.orDefaultFor(entry))
}

func (g repoGroups) subsets() []string { return g.orDefaultFor(convert.Entry{}) }

func (g repoGroups) orDefaultFor(entry convert.Entry) []string {
	if len(g) > 0 {
		return g
	}
	return append(repoxml.DefaultGroups(entry), platformGroup)
}
