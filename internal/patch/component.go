package patch

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A component is a git component that is present, or the library's own clone, with this user's settings for it.
type component struct {
	*workspace.Component
	session      *Session
	repo         *git.Repository
	subscription *subscription.Subscription
	ledger       *ledger.Ledger
	// isUnnamed is set if the command is about all components.
	isUnnamed bool

	// Only open sets these. me is empty if the user has no address.
	lib *library.Library
	me  string
}

// A Subject is the component that a result is about.
type Subject struct {
	Component string `json:"component"`
	Path      string `json:"path"`
}

// Label is what a sentence calls it: its path or, for the library's own clone, its name.
func (s Subject) Label() string {
	if s.Path == "." {
		return s.Component
	}
	return s.Path
}

func subjectOf(c *workspace.Component) Subject { return Subject{Component: c.Name, Path: c.Path} }

func (c *component) subject() Subject { return subjectOf(c.Component) }

func (c *component) label() string { return c.subject().Label() }

// remember changes the ledger, except in a dry run.
func (c *component) remember(change func(*ledger.Ledger)) error {
	if c.session.DryRun {
		return nil
	}
	change(c.ledger)
	return ledger.Update(c.repo.ControlDir(), change)
}

// checkAddress refuses to write a record for someone whom nobody could answer.
func (c *component) checkAddress() error {
	if record.CheckAddress(c.me) != nil {
		return refusal.New("people are known by their git user.email, and yours is not set to an address", "git config --global user.email you@example.com")
	}
	return nil
}

// branchTip returns where one of the library's branches is.
func (c *component) branchTip(branch string) (vcs.Revision, error) {
	if tip := c.lib.Branches[branch]; tip != "" {
		return tip, nil
	}
	next := spelling.Suggest(branch, slices.Sorted(maps.Keys(c.lib.Branches)), "its release branches: "+cmp.Or(refusal.List(c.lib.Releases), "none"))
	return "", refusal.New(fmt.Sprintf("%s has no branch %q", c.lib.URL, branch), next)
}
