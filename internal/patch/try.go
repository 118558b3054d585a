package patch

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
)

// TryOptions say what to try. With no Test, the subscription's is run, in the subscription's way.
type TryOptions struct {
	Component, Patch      string
	Test                  string
	InPlace, Report, Keep bool
	Via
}

// Tried is the result of Try.
type Tried struct {
	Trial
	DryRun  bool            `json:"dryRun"`
	Actions []engine.Action `json:"actions"`
}

// Try merges a patch into the user's state and tests that. If either fails, it returns both a result
// and an error.
func (s *Session) Try(ctx context.Context, options TryOptions) (*Tried, error) {
	m, err := s.startMove(ctx, options.Component)
	if err != nil {
		return nil, err
	}
	if options.InPlace && cmp.Or(options.Test, m.subscription.Test) == "" {
		return nil, refusal.New("--in-place says where a test runs, and there is no test", "add --test CMD, or leave --in-place out")
	}
	if options.Test == "" {
		options.Test, options.InPlace = m.subscription.Test, options.InPlace || m.subscription.InPlace
	}
	route, err := m.route(ctx, options.Via)
	if err != nil {
		return nil, err
	}
	p, err := m.openPatch(ctx, library.Options{Forks: []string{route.Fork}, Everything: options.Report}, options.Patch)
	if err != nil {
		return nil, err
	}
	if err := m.checkAddress(); err != nil && options.Report {
		return nil, err
	}
	if options.Test != "" {
		if err := m.checkSeen(p); err != nil {
			return nil, err
		}
	}
	tried, err := m.try(ctx, p, route, options)
	if err != nil {
		return nil, err
	}
	if options.Report {
		tried.Report = m.report(ctx, &tried.Trial, route, seesProject(options.Test, options.InPlace))
	}
	if err := m.noteTried(ctx, p, tried.Kept); err != nil {
		return tried, err
	}
	if tried.Result.IsFailure() {
		failure := m.failure(&tried.Trial)
		return tried, refusal.New(m.label()+" is as it was: "+failure.Summary, failure.Next)
	}
	return tried, tried.Report.failure()
}

func (m *move) try(ctx context.Context, p *library.Patch, route library.Route, options TryOptions) (t *Tried, err error) {
	t = &Tried{Trial: Trial{Subject: m.subject(), Patch: p.Name, Tip: p.Tip}, DryRun: m.session.DryRun}
	defer func() { t.Actions = append([]engine.Action{}, t.Actions...) }()
	if t.Outcome, err = judge(m.takeIn(ctx, p)); err != nil {
		return t, err
	}
	if err := m.checkReportFile(ctx, t.Trial, route, options.Test != ""); err != nil || t.Result.IsFailure() {
		return t, err
	}
	keep := options.Keep && m.to != m.from
	if options.InPlace && options.Test != "" && !t.DryRun {
		t.Outcome, t.Actions, err = m.testInPlace(ctx, options.Test, t.Name(), keep)
	} else if t.Outcome, err = m.testApart(ctx, options.Test, m.to.Revision, t.Name()); err == nil && keep && !t.Result.IsFailure() {
		t.Actions, err = m.apply(ctx, nil)
	}
	t.Kept = options.Keep && !t.Result.IsFailure()
	return t, err
}

// takeIn merges a patch. On the patch's own branch the user's commits go on top of it instead, so that
// they stay easy to send.
func (m *move) takeIn(ctx context.Context, p *library.Patch) error {
	if m.from.Branch != p.Branch() {
		return m.merge(ctx, p.Tip, p.Branch())
	}
	own, err := m.lib.Split(ctx, m.from.Revision, m.lib.WithPatches(m.lib.Published()))
	if err != nil {
		return err
	}
	sitsOnPatch, err := m.repo.Contains(ctx, p.Tip, cmp.Or(own.Nearest...))
	if err != nil {
		return err
	}
	if sitsOnPatch {
		request := mergeOf(m.from.Revision, p.Tip, p.Branch())
		request.Method = integrate.RebaseIfLinear
		joined, err := m.join(ctx, m.joiner, request)
		if integrate.AsConflict(err) == nil {
			m.to.Revision = joined
			return err
		}
	}
	return m.merge(ctx, p.Tip, p.Branch())
}

// noteTried settles the requests to try a patch, and follows one that is kept.
func (c *component) noteTried(ctx context.Context, p *library.Patch, kept bool) error {
	contents, err := c.lib.Contents(ctx, p)
	if err != nil {
		return err
	}
	return c.remember(func(l *ledger.Ledger) {
		for _, request := range c.lib.Of(record.Request) {
			if request.Patch == p.Name && request.IsFor(c.me) {
				l.Seen[string(request.ID)] = true
			}
		}
		if kept {
			l.Held[p.Name] = ledger.Held{Base: contents.Base, Tip: p.Tip, KeptBack: l.Held[p.Name].KeptBack}
		}
	})
}
