package tagging

import (
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// RootOf returns the root's repository, for a command that needs it to be git's.
func RootOf(w *workspace.Workspace) (*git.Repository, error) {
	if _, isGit := git.From(w.Repo); w.Repo != nil && !isGit {
		return nil, refusal.New("the root is a Bazaar tree, and this is for the tags of git", "use Breezy's own tag, tags and version-info: the root's revision holds every pin")
	}
	return topics.GitRoot(w, "tags")
}
