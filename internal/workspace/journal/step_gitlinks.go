package journal

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Gitlinks stages other commits for some submodules of the repository at Path. Old and New have the same paths.
type Gitlinks struct {
	Path string                  `json:"path"`
	Old  map[string]vcs.Revision `json:"old"`
	New  map[string]vcs.Revision `json:"new"`
	// Head is what was checked out then.
	Head vcs.Revision `json:"head,omitempty"`
}

// Kind implements Step.
func (*Gitlinks) Kind() string { return "gitlinks" }

// Subject implements Step.
func (g *Gitlinks) Subject() string { return g.Path }

// Reach implements Step.
func (*Gitlinks) Reach() Reach { return Checkout }

// Verb implements Teller.
func (*Gitlinks) Verb() string { return "staged gitlinks in" }

// FilesInTree implements FileWriter.
func (g *Gitlinks) FilesInTree() []string { return slices.Sorted(maps.Keys(g.New)) }

func (g *Gitlinks) observe(ctx context.Context, site *Site) {
	if repo, err := site.Open(g.Path); err == nil {
		at, _ := repo.Position(ctx)
		g.Head = at.Revision
	}
}

// Do implements Step.
func (g *Gitlinks) Do(ctx context.Context, site *Site) error {
	return g.withStaged(ctx, site, func(repo vcs.Repository, staged map[string]vcs.Revision) error {
		if others := g.stagedOtherwise(staged); len(others) > 0 {
			return vcs.Outdated(others[0].Problem)
		}
		return vcs.SuperprojectOf(repo).StageGitlinks(ctx, g.New)
	})
}

// Revert implements Step. What the user has staged since stays.
func (g *Gitlinks) Revert(ctx context.Context, site *Site) error {
	return g.withStaged(ctx, site, func(repo vcs.Repository, staged map[string]vcs.Revision) error {
		back := maps.Clone(g.Old)
		maps.DeleteFunc(back, func(path string, _ vcs.Revision) bool { return staged[path] != g.New[path] })
		return vcs.SuperprojectOf(repo).StageGitlinks(ctx, back)
	})
}

// Obstacles implements Step.
func (g *Gitlinks) Obstacles(ctx context.Context, site *Site) (obstacles []vcs.Obstacle, err error) {
	err = g.withStaged(ctx, site, func(repo vcs.Repository, staged map[string]vcs.Revision) error {
		if obstacles = g.stagedOtherwise(staged); len(obstacles) > 0 || maps.Equal(staged, g.Old) {
			return nil
		}
		return g.checkUncommitted(ctx, repo)
	})
	return obstacles, err
}

// RedoObstacles implements Step.
func (g *Gitlinks) RedoObstacles(ctx context.Context, site *Site) (obstacles []vcs.Obstacle, err error) {
	err = g.withStaged(ctx, site, func(_ vcs.Repository, staged map[string]vcs.Revision) error {
		obstacles = g.stagedOtherwise(staged)
		return nil
	})
	return obstacles, err
}

// checkUncommitted returns a *CommittedError if one of the gitlinks has been committed since.
func (g *Gitlinks) checkUncommitted(ctx context.Context, repo vcs.Repository) error {
	linksAt := func(rev vcs.Revision) (links map[string]vcs.Revision) {
		if rev != "" {
			links, _ = vcs.SuperprojectOf(repo).GitlinksAt(ctx, rev, g.FilesInTree())
		}
		return links
	}
	then := linksAt(g.Head)
	holdsChange := func(rev vcs.Revision) bool {
		now := linksAt(rev)
		return slices.ContainsFunc(g.FilesInTree(), func(path string) bool { return now[path] == g.New[path] && then[path] != g.New[path] })
	}
	at, err := repo.Position(ctx)
	if err != nil || !holdsChange(at.Revision) {
		return err
	}
	committed, err := committedSince(ctx, repo, at.Revision, g.Head, holdsChange)
	if err != nil {
		return err
	}
	committed.Repo = g.Path
	return committed
}

func (g *Gitlinks) withStaged(ctx context.Context, site *Site, use func(vcs.Repository, map[string]vcs.Revision) error) error {
	return site.IfPresent(g.Path, func(repo vcs.Repository) error {
		if vcs.SuperprojectOf(repo) == nil {
			return errDeleted
		}
		staged, err := vcs.SuperprojectOf(repo).GitlinksAt(ctx, "", g.FilesInTree())
		if _, isConflict := errors.AsType[*vcs.ConflictError](err); err != nil && !isConflict {
			return err
		}
		return use(repo, staged)
	})
}

func (g *Gitlinks) stagedOtherwise(staged map[string]vcs.Revision) (obstacles []vcs.Obstacle) {
	for _, path := range g.FilesInTree() {
		if staged[path] != g.Old[path] && staged[path] != g.New[path] {
			obstacles = append(obstacles, vcs.Obstacle{Problem: "another commit has been staged for " + path, Remedy: vcs.Rerun})
		}
	}
	return obstacles
}
