package patch

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// CheckOptions say what to check. With no Test, the subscription's is run.
type CheckOptions struct {
	Component, Patch, Test string
	// On, unless empty, stands for the release branches.
	On []string
}

// Checked is the result of Check.
type Checked struct {
	Subject
	Patch  string        `json:"patch"`
	Tip    vcs.Revision  `json:"tip"`
	States []*Downstream `json:"states"`
}

// A Downstream is a state that users have, and how a patch fares on it.
type Downstream struct {
	// Only one of Branch and User is set.
	Branch   string       `json:"branch,omitempty"`
	User     string       `json:"user,omitempty"`
	Revision vcs.Revision `json:"revision"`
	record.Outcome
	// FailsWithout is set when the test fails without the patch too.
	FailsWithout bool `json:"failsWithout,omitempty"`
	// Reported is what the user saw with this very patch, and with their unpublished code, which we lack.
	Reported *record.Outcome `json:"reported,omitempty"`
	Fails    bool            `json:"fails"`
}

// Check tries a patch on each known downstream state, in scratch worktrees.
func (s *Session) Check(ctx context.Context, options CheckOptions) (*Checked, error) {
	c, err := s.one(ctx, options.Component)
	if err != nil {
		return nil, err
	}
	p, err := c.openPatch(ctx, library.Options{Wanted: options.On, Everything: true}, options.Patch)
	if err != nil {
		return nil, err
	}
	test := cmp.Or(options.Test, c.subscription.Test)
	if test != "" {
		if err := c.checkSeen(p); err != nil {
			return nil, err
		}
	}
	checked := &Checked{Subject: c.subject(), Patch: p.Label, Tip: p.Tip}
	if checked.States, err = c.downstream(ctx, p, options.On); err != nil {
		return nil, err
	}
	done := map[vcs.Revision]*Downstream{}
	for _, state := range checked.States {
		if same := done[state.Revision]; same != nil {
			state.Outcome, state.FailsWithout = same.Outcome, same.FailsWithout
		} else if err := c.checkOn(ctx, p, state, test); err != nil {
			return nil, err
		}
		done[state.Revision] = state
		state.Fails = state.Result.IsFailure() || state.Reported != nil && state.Reported.Result.IsFailure()
	}
	return checked, nil
}

func (c *component) downstream(ctx context.Context, p *library.Patch, branches []string) ([]*Downstream, error) {
	if len(branches) == 0 {
		branches = c.lib.Releases
	}
	states := []*Downstream{}
	for _, branch := range branches {
		tip, err := c.branchTip(branch)
		if err != nil {
			return nil, err
		}
		states = append(states, &Downstream{Branch: branch, Revision: tip})
	}
	users := c.reportedStates(p)
	for _, user := range slices.Sorted(maps.Keys(users)) {
		// A report is a stranger's word, and must not get a test run on code that is not the library's.
		if isPublished, err := c.lib.Has(ctx, users[user].Revision, c.lib.Published()); err != nil {
			return nil, err
		} else if isPublished {
			states = append(states, users[user])
		} else {
			c.session.Warn(c.label() + ": left out the state of " + user + ": the library has no commit " + users[user].Revision.Short())
		}
	}
	return states, nil
}

// reportedStates takes each user's report on this patch as it is now, or else their latest on anything.
func (c *component) reportedStates(p *library.Patch) map[string]*Downstream {
	users := map[string]*Downstream{}
	for _, report := range c.lib.Reports() {
		state, user := &Downstream{User: report.From, Revision: report.Base}, strings.ToLower(report.From)
		if report.Patch == p.Name && report.Tip == p.Tip {
			state.Reported = &report.Outcome
		}
		if old := users[user]; old == nil || old.Reported == nil || state.Reported != nil {
			users[user] = state
		}
	}
	return users
}

func (c *component) checkOn(ctx context.Context, p *library.Patch, state *Downstream, test string) error {
	// The test sees this repository alone, so a subproject's pins need no joining.
	merged, err := c.join(ctx, c.session.newJoiner(integrate.KeepMyPins), mergeOf(state.Revision, p.Tip, p.Branch()))
	if state.Outcome, err = judge(err); err != nil || state.Result.IsFailure() {
		return err
	}
	name := cmp.Or(state.Branch, "the state of "+state.User)
	if state.Outcome, err = c.testApart(ctx, test, merged, p.Branch()+" on "+name); err != nil || !state.Result.IsFailure() {
		return err
	}
	without, err := c.testApart(ctx, test, state.Revision, name+" without the patch")
	state.FailsWithout = without.Result.IsFailure()
	return err
}
