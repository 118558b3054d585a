package patch

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// News is what subscriptions brought, and what waits for the user.
type News struct {
	DryRun bool `json:"dryRun"`
	// Subscriptions counts the components that have one.
	Subscriptions int             `json:"subscriptions"`
	Trials        []*Trial        `json:"trials"`
	Switches      []*Switch       `json:"switches"`
	Actions       []engine.Action `json:"actions"`
	Notices       []Notice        `json:"notices"`
	// Refusals lists the components that were left as they were, and why.
	Refusals []refusal.Reason `json:"refusals"`
}

// Sync merges and tests what is new on the subscribed branches. One component's failure does not
// stop another; it then returns both News and an error.
func (s *Session) Sync(ctx context.Context, words []string) (*News, error) {
	if err := s.markInUse(); err != nil {
		return nil, err
	}
	components, err := s.several(ctx, words)
	if err != nil {
		return nil, err
	}
	for _, c := range components {
		if len(words) > 0 && len(c.subscription.Branches) == 0 {
			return nil, refusal.New(c.Path+" subscribes to no branch", c.command("subscribe", "BRANCH"))
		}
	}
	return s.sync(ctx, slices.DeleteFunc(components, func(c *component) bool { return !c.follows() }))
}

// follows reports whether the user has a reason to hear from the component's library unasked.
func (c *component) follows() bool {
	return len(c.subscription.Branches) > 0 || c.subscription.Maintain || len(c.ledger.Held) > 0
}

func (s *Session) sync(ctx context.Context, components []*component) (*News, error) {
	news := &News{DryRun: s.DryRun, Trials: []*Trial{}, Switches: []*Switch{}, Actions: []engine.Action{}, Notices: []Notice{}}
	opened, failed := s.openAll(ctx, components, func(c *component) library.Options {
		return library.Options{Idle: len(c.subscription.Branches) == 0}
	})
	news.Refusals = append([]refusal.Reason{}, failed...)
	var passed []*update
	for _, c := range opened {
		if len(c.subscription.Branches) == 0 {
			continue
		}
		news.Subscriptions++
		u, err := c.update(ctx, news)
		if cause := context.Cause(ctx); cause != nil {
			return nil, cause
		}
		if err != nil {
			news.refuse(c.Path, err)
		} else if u != nil {
			passed = append(passed, u)
		}
	}
	if err := s.applyUpdates(ctx, passed, news); err != nil {
		return news, err
	}
	for _, c := range opened {
		notices, err := c.shownNotices(ctx, false)
		if news.Notices = append(news.Notices, notices...); err != nil {
			news.refuse(c.Path, err)
		}
	}
	if len(news.Refusals) > 0 {
		return news, &refusal.Error{Summary: "nothing from the library went into " + refusal.Count(len(news.Refusals), "component"), Reasons: news.Refusals}
	}
	return news, nil
}

func (n *News) refuse(path string, err error) {
	if refused, ok := errors.AsType[*refusal.Error](err); ok && len(refused.Reasons) > 0 {
		n.Refusals = append(n.Refusals, refused.Reasons...)
	} else {
		n.Refusals = append(n.Refusals, refusal.Because(path, err))
	}
}

// applyUpdates moves all components in one change, which one undo takes back.
func (s *Session) applyUpdates(ctx context.Context, updates []*update, news *News) error {
	if len(updates) == 0 {
		return nil
	}
	moves := make([]*move, len(updates))
	for i, u := range updates {
		moves[i] = u.move
	}
	request := s.request(moves...)
	request.KeepGoing = true
	result, err := s.Workspace.Run(ctx, request)
	if result == nil {
		return err
	}
	if news.Actions = append(news.Actions, result.Actions...); err != nil {
		news.refuse(".", err)
		err = nil
	}
	for _, u := range updates {
		if slices.ContainsFunc(result.Actions, func(action engine.Action) bool { return action.ID == u.ID }) {
			err = cmp.Or(err, u.finish(news))
		}
	}
	return err
}
