package journal

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Commit is a commit that was made, with the staging before it, or that staging alone. It is recorded
// with Transaction.Add, so Do runs only for a redo, and makes the very same commit again.
type Commit struct {
	Path      string        `json:"path"`
	Recording vcs.Recording `json:"recording"`
	// Title is the first line of the message.
	Title string `json:"title,omitempty"`
}

// Kind implements Step.
func (*Commit) Kind() string { return "commit" }

// Subject implements Step.
func (c *Commit) Subject() string { return c.Path }

// Reach implements Step.
func (*Commit) Reach() Reach { return Checkout }

// Needs implements Needer.
func (c *Commit) Needs() []vcs.Revision { return c.Recording.Needs() }

// Do implements Step.
func (c *Commit) Do(ctx context.Context, site *Site) error {
	repo, err := site.Open(c.Path)
	if err != nil {
		return err
	}
	return vcs.CommitterOf(repo).Recommit(ctx, c.Recording)
}

// Revert implements Step.
func (c *Commit) Revert(ctx context.Context, site *Site) error {
	return site.IfPresent(c.Path, func(repo vcs.Repository) error {
		head, err := vcs.CommitterOf(repo).Head(ctx)
		if err != nil || c.isTakenBack(head) {
			return err
		}
		// An undo or a redo that was cut short may have left the merge's other parents in place.
		if !head.Equal(c.Recording.To) && !head.Equal(vcs.Head{Position: c.Recording.To.Position, Merging: c.Recording.From.Merging}) {
			return fmt.Errorf("%w: %s", vcs.ErrNewerWork, difference(head, c.Recording.To).Problem)
		}
		return vcs.CommitterOf(repo).Uncommit(ctx, c.Recording)
	})
}

func (c *Commit) isTakenBack(head vcs.Head) bool {
	return c.Recording.Commits() && head.Position == c.Recording.From.Position
}

// Obstacles implements Step.
func (c *Commit) Obstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	return site.obstaclesIfPresent(c.Path, func(repo vcs.Repository) ([]vcs.Obstacle, error) {
		to := c.Recording.To
		head, err := vcs.CommitterOf(repo).Head(ctx)
		if err != nil || c.isTakenBack(head) {
			return nil, err
		}
		if err := c.checkUnpushed(ctx, repo); err != nil {
			return nil, err
		}
		if vcs.Reaches(ctx, repo, head.Revision, to.Revision) && head.Branch == to.Branch && head.Revision != to.Revision {
			return nil, c.builtOn(ctx, repo, head.Revision)
		}
		return c.differences(ctx, repo, head, to)
	})
}

// checkUnpushed looks at every commit that was made, as a hook may have added one.
func (c *Commit) checkUnpushed(ctx context.Context, repo vcs.Repository) error {
	from, to := c.Recording.From, c.Recording.To.Revision
	if !c.Recording.Commits() {
		return nil
	}
	made, err := repo.Log(ctx, to, append([]vcs.Revision{from.Revision}, from.Merging...)...)
	if err != nil {
		return err
	}
	own := make([]vcs.Revision, len(made))
	for i, commit := range made {
		own[i] = commit.Revision
	}
	pushed, err := firstPushed(ctx, repo, to, own)
	if pushed == "" {
		return err
	}
	return &PushedError{Commit: pushed, Reversal: c.reversal(pushed)}
}

func (c *Commit) reversal(commit vcs.Revision) Reversal {
	return Reversal{Commit: commit, IsMerge: len(c.Recording.From.Merging) > 0}
}

// builtOn returns a *CommittedError about the first commit that the user made on top of this one.
func (c *Commit) builtOn(ctx context.Context, repo vcs.Repository, head vcs.Revision) error {
	own := c.Recording.To.Revision
	committed, err := committedSince(ctx, repo, head, own, func(later vcs.Revision) bool {
		return vcs.Reaches(ctx, repo, later, own)
	})
	if err != nil {
		return err
	}
	committed.Repo = c.Path
	if c.Recording.Commits() {
		committed.Reversal = c.reversal(own)
	}
	return committed
}

// RedoObstacles implements Step.
func (c *Commit) RedoObstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	repo, err := site.openForRedo(c.Path)
	if err != nil {
		return nil, err
	}
	head, err := vcs.CommitterOf(repo).Head(ctx)
	if err != nil {
		return nil, err
	}
	return c.differences(ctx, repo, head, c.Recording.From)
}

func (c *Commit) differences(ctx context.Context, repo vcs.Repository, head, want vcs.Head) ([]vcs.Obstacle, error) {
	if err := vcs.CheckNoLocks(repo); err != nil {
		return nil, err
	}
	if !head.Equal(want) {
		return []vcs.Obstacle{difference(head, want)}, nil
	}
	if operation := repo.Underway(ctx); operation != "" && len(want.Merging) == 0 && c.Recording.Commits() {
		return []vcs.Obstacle{vcs.Unfinished(operation)}, nil
	}
	return nil, nil
}

// difference says how a tree has left the head that a step expects.
func difference(head, want vcs.Head) vcs.Obstacle {
	switch {
	case len(head.Merging) > 0:
		return vcs.Unfinished("merge")
	case head.Position != want.Position:
		return vcs.OtherHead(head.Position, want.Position)
	default:
		return vcs.Obstacle{Problem: "its merge is no longer in progress", Remedy: vcs.Rerun}
	}
}
