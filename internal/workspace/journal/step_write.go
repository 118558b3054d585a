package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Write creates, replaces or removes one file or symbolic link.
type Write struct {
	Path string `json:"path"`
	// Old and New are nil where there is no file.
	Old *Content `json:"old"`
	New *Content `json:"new"`
	// In is nil for a link, for a file that no repository lay around, and in format 1.
	In *Holder `json:"in,omitempty"`
}

// Kind implements Step.
func (*Write) Kind() string { return "write" }

// Subject implements Step.
func (w *Write) Subject() string { return w.Path }

// Reach implements Step.
func (*Write) Reach() Reach { return Paths }

// Do implements Step.
func (w *Write) Do(_ context.Context, site *Site) error {
	now, err := site.Content(w.Path)
	if err != nil {
		return err
	}
	if now != nil && !now.Same(w.Old) {
		return vcs.Outdated("it was changed")
	}
	return site.put(w.Path, w.New)
}

// Revert implements Step.
func (w *Write) Revert(ctx context.Context, site *Site) error {
	_ = site.Door().Remove(w.Path + files.TempSuffix)
	now, err := site.Content(w.Path)
	switch {
	case w.isGoneBehindLink(err):
		return nil
	case err == nil && (now.Same(w.New) || now == nil):
		return w.putBack(ctx, site)
	case err == nil && now.Same(w.Old):
		return nil
	default:
		return vcs.ErrNewerWork
	}
}

// isGoneBehindLink reports whether there is nothing to take back, as a link has taken the place of a new file's directory.
func (w *Write) isGoneBehindLink(err error) bool { return w.Old == nil && files.IsLinked(err) }

// Obstacles implements Step.
func (w *Write) Obstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	now, err := site.Content(w.Path)
	switch {
	case w.isGoneBehindLink(err):
		return nil, nil
	case err != nil || now.Same(w.Old):
		return nil, err
	case now != nil && !now.Same(w.New):
		return []vcs.Obstacle{changedSince}, nil
	default:
		return nil, w.checkUncommitted(ctx, site, w.holderNow(ctx, site))
	}
}

var changedSince = vcs.Obstacle{Problem: "it has been changed since", Remedy: vcs.MoveAway}

// RedoObstacles implements Step.
func (w *Write) RedoObstacles(_ context.Context, site *Site) ([]vcs.Obstacle, error) {
	now, err := site.Content(w.Path)
	if err != nil || now == nil || now.Same(w.Old) {
		return nil, err
	}
	return []vcs.Obstacle{changedSince}, nil
}
