package gitstep

import (
	"cmp"
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Ref makes or deletes a ref that is not checked out.
type Ref struct {
	Path string      `json:"path"`
	Edit git.RefEdit `json:"edit"`
}

func (*Ref) Kind() string            { return "ref" }
func (r *Ref) Subject() string       { return r.Path }
func (*Ref) Reach() journal.Reach    { return journal.Checkout }
func (r *Ref) Needs() []vcs.Revision { return []vcs.Revision{r.Edit.From, r.Edit.To} }

func (r *Ref) Verb() string {
	branch, isBranch := strings.CutPrefix(r.Edit.Name, "refs/heads/")
	tag, isTag := strings.CutPrefix(r.Edit.Name, "refs/tags/")
	switch {
	case isTag && r.Edit.To == "":
		return "deleted the tag " + tag + " in"
	case !isBranch:
		return ""
	case r.Edit.To == "":
		return "deleted " + branch + " in"
	default:
		return "made " + branch + " in"
	}
}

func (r *Ref) Do(ctx context.Context, site *journal.Site) error {
	return in(site, r.Path, func(repo *git.Repository) error {
		return play(ctx, repo, r.Edit, vcs.Outdated(r.Edit.Name+" was moved or checked out"))
	})
}

func (r *Ref) Revert(ctx context.Context, site *journal.Site) error {
	return ifPresent(site, r.Path, func(repo *git.Repository) error { return play(ctx, repo, r.Edit.Reversed(), vcs.ErrNewerWork) })
}

func play(ctx context.Context, repo *git.Repository, edit git.RefEdit, ifBlocked error) error {
	if obstacles, err := repo.RefObstacles(ctx, edit); err != nil || len(obstacles) > 0 {
		return cmp.Or(err, ifBlocked)
	}
	return repo.EditRef(ctx, edit)
}

func (r *Ref) Obstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return obstaclesIn(site, r.Path, func(repo *git.Repository) ([]vcs.Obstacle, error) { return repo.RefObstacles(ctx, r.Edit.Reversed()) })
}

func (r *Ref) RedoObstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return obstaclesIn(site, r.Path, func(repo *git.Repository) ([]vcs.Obstacle, error) { return repo.RefObstacles(ctx, r.Edit) })
}
