package gitstep

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Tag makes a tag. Unlike a Ref, it is not taken back once it has been pushed.
type Tag struct {
	Path string `json:"path"`
	Name string `json:"name"`
	// Object is an annotated tag's own id, and else the commit's.
	Object vcs.Revision `json:"object"`
}

func (*Tag) Kind() string            { return "tag" }
func (t *Tag) Subject() string       { return t.Path }
func (*Tag) Reach() journal.Reach    { return journal.Settings }
func (t *Tag) Verb() string          { return "made the tag " + t.Name + " in" }
func (t *Tag) Needs() []vcs.Revision { return []vcs.Revision{t.Object} }

func (t *Tag) Do(ctx context.Context, site *journal.Site) error {
	return ifPresent(site, t.Path, func(repo *git.Repository) error { return repo.RestoreTag(ctx, t.Name, t.Object) })
}

// Revert leaves another tag of that name, which is the user's.
func (t *Tag) Revert(ctx context.Context, site *journal.Site) error {
	return ifPresent(site, t.Path, func(repo *git.Repository) error { return repo.DropTag(ctx, t.Name, t.Object) })
}

func (t *Tag) Obstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return obstaclesIn(site, t.Path, func(repo *git.Repository) ([]vcs.Obstacle, error) {
		now, err := repo.TagObject(ctx, t.Name)
		if now == t.Object && repo.IsPublishedAs(t.Name, t.Object) {
			return nil, refusal.New("its tag "+t.Name+" has been pushed", "a release is never undone; make a newer one, under another name")
		}
		return nil, err
	})
}

func (t *Tag) RedoObstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return obstaclesIn(site, t.Path, func(repo *git.Repository) ([]vcs.Obstacle, error) {
		return repo.RefObstacles(ctx, git.TagEdit(t.Name, "", t.Object))
	})
}
