package gitstep

import (
	"errors"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

var errNotGit = errors.New("it is no longer a git repository")

// in calls use with the repository at place.
func in(site *journal.Site, place string, use func(*git.Repository) error) error {
	repo, err := site.Open(place)
	if err != nil {
		return err
	}
	return asGit(repo, use)
}

func asGit(repo vcs.Repository, use func(*git.Repository) error) error {
	if repo, isGit := git.From(repo); isGit {
		return use(repo)
	}
	return errNotGit
}

// ifPresent is in for a revert, which has nothing to do in a repository that was deleted.
func ifPresent(site *journal.Site, place string, use func(*git.Repository) error) error {
	return site.IfPresent(place, func(repo vcs.Repository) error { return asGit(repo, use) })
}

// obstaclesIn asks find about a repository that is present and not locked.
func obstaclesIn(site *journal.Site, place string, find func(*git.Repository) ([]vcs.Obstacle, error)) (obstacles []vcs.Obstacle, err error) {
	err = ifPresent(site, place, func(repo *git.Repository) (err error) {
		if err = vcs.CheckNoLocks(repo); err == nil {
			obstacles, err = find(repo)
		}
		return err
	})
	return obstacles, err
}
