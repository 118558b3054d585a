package patch

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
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

// An update is what one component's subscription brings, all or none.
type update struct {
	*move
	trials   []*Trial
	switched *Switch
}

// Sync merges and tests what is new on the subscribed branches. One component's failure does not
// stop another; it then returns both News and an error.
func (s *Session) Sync(ctx context.Context, words []string) (*News, error) {
	unlock, err := s.Workspace.LockUnless(ctx, s.DryRun)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	components, err := s.several(words)
	if err != nil {
		return nil, err
	}
	for _, c := range components {
		if len(words) > 0 && len(c.subscription.Branches) == 0 {
			return nil, refusal.New(c.Path+" subscribes to no branch", c.command("subscribe", "BRANCH"))
		}
	}
	return s.sync(ctx, slices.DeleteFunc(components, func(c *component) bool { return !c.follows(ctx) }))
}

// AfterPull is Sync for all components. With no subscription and no patch it returns nil, having
// started no process.
func (s *Session) AfterPull(ctx context.Context) (*News, error) {
	news, err := s.Sync(ctx, nil)
	if news != nil && news.Subscriptions+len(news.Notices)+len(news.Refusals) == 0 {
		return nil, err
	}
	return news, err
}

// AfterFailedPull returns the notices of released patches: a pin that has one in another form conflicts
// with it, until the user switches. It costs as little as AfterPull.
func (s *Session) AfterFailedPull(ctx context.Context) ([]Notice, error) {
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	components, err := s.several(nil)
	components = slices.DeleteFunc(components, func(c *component) bool { return len(c.ledger.Held) == 0 })
	opened, _ := s.openAll(ctx, components, func(*component) library.Options { return library.Options{} })
	var all []Notice
	for _, c := range opened {
		notices, noticesErr := c.notices(ctx, false)
		all, err = append(all, notices...), cmp.Or(err, noticesErr)
	}
	return slices.DeleteFunc(all, func(notice Notice) bool { return notice.Kind != KindReleased }), err
}

// follows reports whether the user has a reason to hear from the component's library unasked.
func (c *component) follows(ctx context.Context) bool {
	if len(c.subscription.Branches) > 0 || c.subscription.Maintain || len(c.ledger.Held) > 0 {
		return true
	}
	at, _ := c.repo.Position(ctx)
	return strings.HasPrefix(at.Branch, library.Prefix) && at.Branch != c.Source.Branch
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
		notices, err := c.notices(ctx, false)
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

// update merges and tests. It returns an update that is still to be applied, or nil.
func (c *component) update(ctx context.Context, news *News) (*update, error) {
	u, err := c.planUpdate(ctx)
	if u == nil {
		return nil, err
	}
	news.Trials = append(news.Trials, u.trials...)
	if err != nil {
		return nil, err
	}
	isApplied, err := u.runTest(ctx, news)
	if err != nil || isApplied {
		return nil, err
	}
	return u, nil
}

func (c *component) planUpdate(ctx context.Context) (*update, error) {
	m, err := c.startMove(ctx)
	if err != nil {
		return nil, err
	}
	u := &update{move: m}
	if err := u.autoSwitch(ctx); err != nil {
		return nil, err
	}
	for _, branch := range c.subscription.Branches {
		t := &Trial{Subject: c.subject(), Branch: branch}
		if t.Tip, err = c.branchTip(branch); err != nil {
			return nil, refusal.New(c.lib.URL+" no longer has the branch "+branch, c.command("unsubscribe", branch))
		}
		before := m.to.Revision
		if t.Outcome, err = judge(m.merge(ctx, t.Tip, branch)); err != nil {
			return nil, err
		}
		if t.Result.IsFailure() {
			u.trials = []*Trial{t}
			return u, u.fail(ctx)
		}
		if m.to.Revision != before || u.switched != nil && u.switched.Branch == branch {
			u.trials = append(u.trials, t)
		}
	}
	if m.to == m.from {
		return nil, nil
	}
	return u, nil
}

// autoSwitch leaves a released patch that the tree still holds, for a branch that the user subscribes to.
func (u *update) autoSwitch(ctx context.Context) error {
	if !u.subscription.AutoSwitch {
		return nil
	}
	for _, p := range u.held(u.from) {
		releases, err := u.lib.ReleasesOf(ctx, p)
		if err != nil {
			return err
		}
		taken, err := u.takenOf(ctx, p, nil)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(u.subscription.Branches, func(branch string) bool { return slices.Contains(releases, branch) })
		if i >= 0 && (taken != "" || u.from.Branch == p.Branch()) {
			u.switched, err = u.switchTo(ctx, p, u.subscription.Branches[i])
			return err
		}
	}
	return nil
}

// runTest tests all of the update at once. A test in place applies it too.
func (u *update) runTest(ctx context.Context, news *News) (isApplied bool, err error) {
	var names []string
	for _, t := range u.trials {
		names = append(names, t.Name())
	}
	var outcome record.Outcome
	var actions []engine.Action
	test := u.subscription.Test
	if isApplied = u.subscription.InPlace && test != "" && !u.session.DryRun; isApplied {
		outcome, actions, err = u.testInPlace(ctx, "patch sync", test, refusal.List(names), true)
	} else {
		outcome, err = u.testApart(ctx, test, u.to.Revision, refusal.List(names))
	}
	if err != nil {
		return false, err
	}
	for _, t := range u.trials {
		t.Outcome = outcome
	}
	if outcome.Result.IsFailure() {
		return false, u.fail(ctx)
	}
	if !isApplied {
		return false, nil
	}
	news.Actions = append(news.Actions, actions...)
	return true, u.finish(news)
}

// fail reports the update's trials, if the subscription asks for that, and says what went wrong.
func (u *update) fail(ctx context.Context) error {
	failure := u.failure(u.trials[0])
	for _, p := range u.held(u.from) {
		if releases, _ := u.lib.ReleasesOf(ctx, p); u.switched == nil && slices.Contains(releases, u.trials[0].Branch) {
			// The branch may only be at odds with an older form of the patch, which is no news upstream.
			return refusal.New(failure.Summary, "it has your patch "+p.Label+"; first: "+u.command("patch switch", p.Label, "--to", u.trials[0].Branch))
		}
	}
	if !u.subscription.Report {
		return failure
	}
	if err := u.open(ctx, library.Options{Everything: true}); err != nil {
		return err
	}
	for _, t := range u.trials {
		t.Report = u.report(ctx, t, library.Route{Fork: u.subscription.Remote}, u.subscription.InPlace)
	}
	return failure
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
	request, err := s.request(ctx, "patch sync", moves...)
	if err != nil {
		return err
	}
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

func (u *update) finish(news *News) error {
	for _, t := range u.trials {
		t.Kept = true
	}
	if u.switched == nil {
		return nil
	}
	news.Switches = append(news.Switches, u.switched)
	return u.letGo(u.switched.patch)
}
