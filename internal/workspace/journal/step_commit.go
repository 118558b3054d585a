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
	return site.ifPresent(c.Path, func(repo vcs.Repository) error {
		head, err := vcs.CommitterOf(repo).Head(ctx)
		if err != nil || c.isTakenBack(head) {
			return err
		}
		// An undo or a redo that was cut short may have left the merge's other parents in place.
		if !head.Equal(c.Recording.To) && !head.Equal(vcs.Head{Position: c.Recording.To.Position, Merging: c.Recording.From.Merging}) {
			return fmt.Errorf("%w: %s", vcs.ErrNewerWork, difference(head, c.Recording.To))
		}
		return vcs.CommitterOf(repo).Uncommit(ctx, c.Recording)
	})
}

func (c *Commit) isTakenBack(head vcs.Head) bool {
	return c.Recording.Commits() && head.Position == c.Recording.From.Position
}

// Obstacles implements Step.
func (c *Commit) Obstacles(ctx context.Context, site *Site) (obstacles []string, err error) {
	err = site.ifPresent(c.Path, func(repo vcs.Repository) error {
		to := c.Recording.To
		head, err := vcs.CommitterOf(repo).Head(ctx)
		if err != nil || c.isTakenBack(head) {
			return err
		}
		if c.Recording.Commits() {
			if err := checkUnpushed(ctx, repo, to.Revision, []vcs.Revision{to.Revision}); err != nil {
				return err
			}
		}
		if isAbove, _ := repo.Contains(ctx, head.Revision, to.Revision); isAbove && head.Branch == to.Branch && head.Revision != to.Revision {
			return committedSince(ctx, repo, c.Path, head.Revision, to.Revision, func(vcs.Revision) bool { return true })
		}
		obstacles, err = c.differences(ctx, repo, head, to)
		return err
	})
	return obstacles, err
}

// RedoObstacles implements Step.
func (c *Commit) RedoObstacles(ctx context.Context, site *Site) ([]string, error) {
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

func (c *Commit) differences(ctx context.Context, repo vcs.Repository, head, want vcs.Head) ([]string, error) {
	if err := checkUnlocked(repo); err != nil {
		return nil, err
	}
	if !head.Equal(want) {
		return []string{difference(head, want)}, nil
	}
	if operation := repo.Underway(ctx); operation != "" && len(want.Merging) == 0 && c.Recording.Commits() {
		return []string{vcs.SayUnderway(operation)}, nil
	}
	return nil, nil
}

// difference says how a tree has left the head that a step expects.
func difference(head, want vcs.Head) string {
	switch {
	case head.Branch != want.Branch && head.Branch != "":
		return "the branch " + head.Branch + " is now checked out"
	case head.Position != want.Position:
		return "it has moved to " + head.Revision.Short() + " since"
	case len(head.Merging) > 0:
		return "another merge is under way"
	default:
		return "its merge is no longer under way"
	}
}

// committedSince returns a *CommittedError about the oldest commit after since that holdsChange.
func committedSince(ctx context.Context, repo vcs.Repository, path string, head, since vcs.Revision, holdsChange func(vcs.Revision) bool) error {
	made, err := repo.Log(ctx, head, since)
	if err != nil {
		return err
	}
	outgoing, err := repo.Outgoing(ctx, head)
	if err != nil {
		return err
	}
	committed := &CommittedError{Repo: path, Commit: head, Since: since}
	for _, commit := range made {
		if holdsChange(commit.Revision) {
			committed.Commit = commit.Revision
		}
	}
	committed.IsPushed = !holds(outgoing, committed.Commit)
	return committed
}
