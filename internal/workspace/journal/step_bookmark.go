package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Bookmark moves the branch from which west reads a component.
type Bookmark struct {
	Unopposed
	Path string       `json:"path"`
	Old  vcs.Revision `json:"old,omitempty"`
	New  vcs.Revision `json:"new"`
}

// Kind implements Step.
func (*Bookmark) Kind() string { return "west-bookmark" }

// Subject implements Step.
func (b *Bookmark) Subject() string { return b.Path }

// Reach implements Step.
func (*Bookmark) Reach() Reach { return Notes }

// Do implements Step.
func (b *Bookmark) Do(ctx context.Context, site *Site) error { return b.move(ctx, site, b.Old, b.New) }

// Revert implements Step.
func (b *Bookmark) Revert(ctx context.Context, site *Site) error {
	return b.move(ctx, site, b.New, b.Old)
}

// move leaves the bookmark alone if west has moved it since.
func (b *Bookmark) move(ctx context.Context, site *Site, from, to vcs.Revision) error {
	return site.IfPresent(b.Path, func(repo vcs.Repository) error {
		if tree := vcs.SuperprojectOf(repo); tree != nil && tree.Bookmark(ctx) == from {
			return tree.SetBookmark(ctx, to)
		}
		return nil
	})
}
