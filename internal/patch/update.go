package patch

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// An update is what one component's subscription brings, all or none.
type update struct {
	*move
	trials   []*Trial
	switched *Switch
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
	m, err := c.newMove(ctx)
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
	return u, u.warnOfReverted(ctx)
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
		i := slices.IndexFunc(u.subscription.Branches, func(branch string) bool {
			return slices.Contains(releases, branch) && !u.lacksVersion(ctx, branch)
		})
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
		outcome, actions, err = u.testInPlace(ctx, test, refusal.List(names), true)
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
		t.Report = u.report(ctx, t, library.Route{Fork: u.subscription.Remote}, seesProject(u.subscription.Test, u.subscription.InPlace))
	}
	return failure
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
