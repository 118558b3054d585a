package forge

import (
	"net/url"
	"strconv"

	"github.com/scmproj/git-scmproj/snapshot"
)

// A Kind is one of the forges' interfaces.
type Kind string

const (
	GitHub Kind = "github"
	GitLab Kind = "gitlab"
	// Gitea is Forgejo's too.
	Gitea Kind = "gitea"
)

// An Address says where a repository is on a forge.
type Address struct {
	Kind Kind
	// Site is the URL of the forge's first page, with no final slash.
	Site string
	// Repository is the path below that, such as shop/engine.
	Repository string
}

// Page returns the URL of the repository's own page.
func (a Address) Page() string {
	return a.Site + (&url.URL{Path: "/" + a.Repository}).EscapedPath()
}

// ComparePage returns the URL of the page that shows what one commit adds to another.
func (a Address) ComparePage(from, to snapshot.Revision) string {
	return a.pageBelow("compare/" + string(from) + "..." + string(to))
}

// CommitPage returns the URL of a commit's page.
func (a Address) CommitPage(commit snapshot.Revision) string {
	return a.pageBelow("commit/" + string(commit))
}

func (a Address) pageBelow(path string) string {
	if a.Kind == GitLab {
		return a.Page() + "/-/" + path
	}
	return a.Page() + "/" + path
}

// HeadRef returns the ref under which the repository has a pull request's commits, also those from a fork.
func (a Address) HeadRef(number int) string {
	if a.Kind == GitLab {
		return "refs/merge-requests/" + strconv.Itoa(number) + "/head"
	}
	return "refs/pull/" + strconv.Itoa(number) + "/head"
}
