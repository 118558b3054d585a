package patch

import (
	"cmp"
	"context"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/meta"
)

// inUseMark is an empty file in the state directory. Without it, pull need not look at any component.
const inUseMark = "patches-in-use"

// markInUse comes before any command that may subscribe or hold a patch.
func (s *Session) markInUse() error {
	if s.DryRun {
		return nil
	}
	return s.Workspace.StateDoor().Replace(inUseMark, nil, 0o666)
}

// isInUse also sees a subscription that was written by hand.
func (s *Session) isInUse(ctx context.Context) bool {
	if _, err := os.Stat(s.Workspace.State.Path(inUseMark)); err == nil {
		return true
	}
	local, _ := s.Workspace.ReadFile(ctx, meta.LocalPath)
	return subscription.MayHold(local)
}

// AfterPull is Sync for all components. With no subscription and no patch it returns nil, having
// started no process.
func (s *Session) AfterPull(ctx context.Context) (*News, error) {
	if !s.isInUse(ctx) {
		return nil, nil
	}
	news, err := s.Sync(ctx, nil)
	if news != nil && news.Subscriptions+len(news.Notices)+len(news.Refusals) == 0 {
		return nil, err
	}
	return news, err
}

// AfterFailedPull returns the notices of released patches: a pin that has one in another form conflicts
// with it, until the user switches. It costs as little as AfterPull.
func (s *Session) AfterFailedPull(ctx context.Context) ([]Notice, error) {
	if !s.isInUse(ctx) {
		return nil, nil
	}
	components, err := s.several(ctx, nil)
	components = slices.DeleteFunc(components, func(c *component) bool { return len(c.ledger.Held) == 0 })
	opened, _ := s.openAll(ctx, components, func(*component) library.Options { return library.Options{} })
	var all []Notice
	for _, c := range opened {
		notices, noticesErr := c.notices(ctx, false)
		all, err = append(all, notices...), cmp.Or(err, noticesErr)
	}
	return slices.DeleteFunc(all, func(notice Notice) bool { return notice.Kind != KindReleased }), err
}
