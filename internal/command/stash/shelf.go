package stash

import (
	"context"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A Shelf is the step for a Bazaar tree's part of a stash. Its Move stays at one revision, and discards the saved files.
type Shelf struct {
	Path   string      `json:"path"`
	Move   vcs.Move    `json:"move"`
	Action shelfAction `json:"action"`
}

type shelfAction string

const (
	shelves   shelfAction = "shelve"
	unshelves shelfAction = "unshelve"
	// forgets leaves the copies for undo. They go when gc takes the operation out of the history.
	forgets shelfAction = "forget"
)

// NewShelf makes an empty step.
func NewShelf() journal.Step { return &Shelf{} }

func (*Shelf) Kind() string         { return "shelf" }
func (s *Shelf) Subject() string    { return s.Path }
func (*Shelf) Reach() journal.Reach { return journal.Checkout }

func (s *Shelf) Verb() string {
	if s.Action == forgets {
		return ""
	}
	return "changed files of"
}

func (s *Shelf) FilesInTree() []string {
	if s.Move.Saved == nil {
		return []string{""}
	}
	return append([]string{s.Move.Saved.Name}, s.Move.Saved.Paths...)
}

func (s *Shelf) Do(ctx context.Context, site *journal.Site) error {
	err := s.play(ctx, site, s.Action == shelves)
	if errors.Is(err, vcs.ErrNewerWork) {
		return vcs.Outdated("it was worked in")
	}
	return err
}

func (s *Shelf) Revert(ctx context.Context, site *journal.Site) error {
	err := s.play(ctx, site, s.Action != shelves)
	if vcs.IsOutdated(err) {
		return vcs.ErrNewerWork
	}
	return err
}

func (s *Shelf) play(ctx context.Context, site *journal.Site, discards bool) error {
	return site.IfPresent(s.Path, func(repo vcs.Repository) error {
		if s.Action == forgets {
			return nil
		}
		// Whatever a kill has left, this gives the tree all of the changes.
		if err := repo.Revert(ctx, s.Move); err != nil || !discards {
			return err
		}
		return repo.Apply(ctx, s.Move)
	})
}

func (s *Shelf) Obstacles(ctx context.Context, site *journal.Site) (obstacles []vcs.Obstacle, err error) {
	if s.Action == forgets {
		return nil, nil
	}
	err = site.IfPresent(s.Path, func(repo vcs.Repository) (err error) {
		obstacles, err = repo.Obstacles(ctx, s.Move)
		return err
	})
	return obstacles, err
}

func (s *Shelf) RedoObstacles(ctx context.Context, site *journal.Site) ([]vcs.Obstacle, error) {
	return s.Obstacles(ctx, site)
}

// Release implements journal.Releaser.
func (s *Shelf) Release(ctx context.Context, site *journal.Site, isDone bool) error {
	if s.Action != forgets || !isDone {
		return nil
	}
	return site.IfPresent(s.Path, func(repo vcs.Repository) error { return repo.Unsave(ctx, *s.Move.Saved) })
}

// planUnshelving refuses where the files would have to be merged.
func planUnshelving(ctx context.Context, w *workspace.Workspace, tree workspace.Tree, shelved vcs.Move) (journal.Step, error) {
	at, err := tree.Repo.Position(ctx)
	if err != nil {
		return nil, err
	}
	move, _, err := tree.Repo.Prepare(ctx, vcs.Goal{Revision: at.Revision})
	if err != nil {
		return nil, err
	}
	_, since, err := tree.Repo.Prepare(ctx, vcs.Goal{Revision: shelved.From.Revision})
	if err != nil {
		return nil, err
	}
	move.Saved = shelved.Saved
	if changed := slices.DeleteFunc(slices.Clone(move.Saved.Paths), func(file string) bool { _, is := since.Changed[file]; return !is }); len(changed) > 0 {
		return nil, refusal.New("it is a Bazaar tree, whose stashed files cannot be merged, and "+refusal.List(changed)+" has changed since",
			"go back to where you made the stash, or take your versions from: ls "+w.PathWord(path.Join(tree.Path, move.Saved.Name, "files")))
	}
	obstacles, err := tree.Repo.Obstacles(ctx, move)
	if len(obstacles) > 0 {
		err = refusal.New(strings.Join(vcs.Problems(obstacles), "\n"), "commit your changes or move them away, then run this command again")
	}
	return &Shelf{Path: w.Place(tree.Path), Move: move, Action: unshelves}, err
}
