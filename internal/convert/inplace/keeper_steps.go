package inplace

import (
	"context"
	"path"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A roomStep does nothing until it is reverted. It then leaves an empty directory where a submodule's tree has been
// taken away again, as git would otherwise show the submodule as deleted.
type roomStep struct {
	journal.Unopposed
	Project string   `json:"project"`
	Paths   []string `json:"paths"`
}

func (*roomStep) Kind() string                            { return "submodule-room" }
func (s *roomStep) Subject() string                       { return s.Project }
func (*roomStep) Reach() journal.Reach                    { return journal.Notes }
func (*roomStep) Do(context.Context, *journal.Site) error { return nil }

func (s *roomStep) Revert(ctx context.Context, site *journal.Site) error {
	return site.IfPresent(s.Project, func(repo vcs.Repository) error {
		if vcs.SuperprojectOf(repo) == nil {
			return nil
		}
		links, _ := vcs.SuperprojectOf(repo).GitlinksAt(ctx, "", s.Paths)
		for inner := range links {
			if place := path.Join(s.Project, inner); !files.Exists(site.Path(place)) {
				if err := site.Door().MkdirAll(place); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// A retireStep removes the tree of a submodule that holds no work. Its repository stays where plain git looks for it.
type retireStep struct {
	Project string `json:"project"`
	Path    string `json:"path"`
	Name    string `json:"name"`
}

func (*retireStep) Kind() string         { return "submodule-retire" }
func (s *retireStep) Subject() string    { return path.Join(s.Project, s.Path) }
func (*retireStep) Reach() journal.Reach { return journal.Paths }
func (*retireStep) Verb() string         { return "parked" }

func (s *retireStep) Do(ctx context.Context, site *journal.Site) error {
	return s.inRoot(site, func(root *git.Repository) error { return root.Retire(ctx, s.Path, s.Name) })
}

func (s *retireStep) Revert(ctx context.Context, site *journal.Site) error {
	return s.inRoot(site, func(root *git.Repository) error { return root.Reinstate(ctx, s.Path, s.Name) })
}

func (s *retireStep) Obstacles(_ context.Context, site *journal.Site) (obstacles []vcs.Obstacle, err error) {
	err = s.inRoot(site, func(root *git.Repository) error {
		if root.StoredAs(s.Path) != s.Name && !files.IsVacant(site.Path(s.Subject())) {
			obstacles = []vcs.Obstacle{{Problem: "something else is at this path now", Remedy: vcs.MoveAway}}
		}
		return nil
	})
	return obstacles, err
}

func (s *retireStep) RedoObstacles(ctx context.Context, site *journal.Site) (obstacles []vcs.Obstacle, err error) {
	err = s.inRoot(site, func(root *git.Repository) error {
		if !root.CanRetire(ctx, s.Path) {
			obstacles = []vcs.Obstacle{{Problem: "it would be taken away, and has changed since", Remedy: vcs.Rerun}}
		}
		return nil
	})
	return obstacles, err
}

func (s *retireStep) inRoot(site *journal.Site, use func(*git.Repository) error) error {
	if err := checkSubmodule(site, s.Subject(), s.Name); err != nil {
		return err
	}
	// The tree around it may have been retired too, and be yet to come back.
	return site.IfPresent(s.Project, func(repo vcs.Repository) error {
		if root, isGit := git.From(repo); isGit {
			return use(root)
		}
		return nil
	})
}
