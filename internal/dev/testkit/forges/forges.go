package forges

import (
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
)

// A Server is a forge on loopback. Tests that share one keep apart by the names of their users. Its methods may be
// called in parallel, and each returns once its change shows in the API. A repository is named OWNER/NAME.
type Server interface {
	Kind() forge.Kind
	// URL is that of its first page, with no final slash. A repository is cloned from URL/OWNER/NAME.git.
	URL() string
	// AddUser makes an ordinary user, and returns a token that is also their password for git.
	AddUser(name string) (token string, err error)
	// Host makes a repository that has the branches and tags of a bare one, and main as its default. It is public.
	Host(repository, bareDir string) error
	// Fork gives a user a fork of the same name.
	Fork(repository, user string) error
	// Admit lets a user push, approve and merge, but not see or change the settings.
	Admit(repository, user string) error
	// Configure replaces the repository's rules.
	Configure(repository string, rules Rules) error
	// Review has a user approve a pull request at its present head, or ask for changes.
	Review(repository string, number int, user string, approves bool) error
	// Report sets the state of a check for a commit.
	Report(repository, commit, check string, state forge.CheckState) error
	// Rewrite changes a pull request's description, as a person would on its page.
	Rewrite(repository string, number int, body string) error
	// MergeByHand merges as the repository's owner, as on the page.
	MergeByHand(repository string, number int, style forge.Style) error
	// CloseByHand closes a pull request.
	CloseByHand(repository string, number int) error
	// PullRequests lists all of a repository, by number, without the code that is tested. Titles are as stored.
	PullRequests(repository string) ([]forge.PullRequest, error)
	// Close stops the server.
	Close()
}

// Rules are a repository's settings, and the protection of its main. The zero Rules allow everything.
type Rules struct {
	// Styles, unless empty, are the only ones allowed.
	Styles []forge.Style
	// IsProtected refuses pushes to main. Each of the next four implies it.
	IsProtected bool
	Approvals   int
	// DismissesApprovals makes an approval count only for the head that it was given to.
	DismissesApprovals bool
	RequiredChecks     []string
	MustBeUpToDate     bool
	// DeletesBranches deletes the head's branch when a pull request is merged.
	DeletesBranches bool
	IsPrivate       bool
}

func (r Rules) protects() bool {
	return r.IsProtected || r.Approvals > 0 || r.DismissesApprovals || len(r.RequiredChecks) > 0 || r.MustBeUpToDate
}

func (r Rules) allows(style forge.Style) bool {
	return len(r.Styles) == 0 || slices.Contains(r.Styles, style)
}

func ownerOf(repository string) string { return forge.Branch{Repository: repository}.Owner() }

// commitStatus is the word that both GitHub and Gitea have for a state.
func commitStatus(state forge.CheckState) string {
	return map[forge.CheckState]string{forge.Passed: "success", forge.Pending: "pending", forge.Failed: "failure"}[state]
}
