package release

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A TagStep is a tag that a release made and could not push. It is recorded once it is there.
type TagStep struct {
	Path string `json:"path"`
	Name string `json:"name"`
	// Object is the annotated tag's own id.
	Object vcs.Revision `json:"object"`
}

// NewTagStep makes an empty step, for the journal to read one into.
func NewTagStep() journal.Step { return &TagStep{} }

// Kind implements journal.Step.
func (*TagStep) Kind() string { return "tag" }

// Subject implements journal.Step.
func (t *TagStep) Subject() string { return t.Path }

// Reach implements journal.Step.
func (*TagStep) Reach() journal.Reach { return journal.Settings }

// Needs implements journal.Needer.
func (t *TagStep) Needs() []vcs.Revision { return []vcs.Revision{t.Object} }

// Do implements journal.Step.
func (t *TagStep) Do(ctx context.Context, site *journal.Site) error {
	return t.in(site, func(repo *git.Repository) error { return repo.RestoreTag(ctx, t.Name, t.Object) })
}

// Revert implements journal.Step. Another tag of that name is the user's, and stays.
func (t *TagStep) Revert(ctx context.Context, site *journal.Site) error {
	return t.in(site, func(repo *git.Repository) error { return repo.DropTag(ctx, t.Name, t.Object) })
}

// Obstacles implements journal.Step.
func (t *TagStep) Obstacles(_ context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return nil, t.in(site, func(repo *git.Repository) error {
		if repo.IsPublishedTag(t.Object) {
			return refusal.New("its tag "+t.Name+" has been pushed", "a release is never taken back; make a newer one: git scmproj release VERSION")
		}
		return nil
	})
}

// RedoObstacles implements journal.Step.
func (t *TagStep) RedoObstacles(ctx context.Context, site *journal.Site) (obstacles []vcs.Obstacle, err error) {
	err = t.in(site, func(repo *git.Repository) error {
		object, err := repo.TagObject(ctx, t.Name)
		if object != "" && object != t.Object {
			obstacles = []vcs.Obstacle{{Problem: "there is another tag " + t.Name + " now", Remedy: vcs.Rerun}}
		}
		return err
	})
	return obstacles, err
}

// in does nothing for a repository that the user has deleted since.
func (t *TagStep) in(site *journal.Site, use func(*git.Repository) error) error {
	return site.IfPresent(t.Path, func(repo vcs.Repository) error {
		if library, isGit := git.From(repo); isGit {
			return use(library)
		}
		return nil
	})
}
