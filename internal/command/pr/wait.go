package pr

import (
	"context"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// patience is how long a forge gets to work out a merge, or to show a push.
const patience = time.Minute

// A backOff spaces out questions to a forge.
type backOff struct{ next, total time.Duration }

func newBackOff() *backOff { return &backOff{next: 100 * time.Millisecond} }

func (b *backOff) pause(ctx context.Context) error {
	const longest = 30 * time.Second
	select {
	case <-time.After(b.next):
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	b.total, b.next = b.total+b.next, min(b.next*3/2, longest)
	return nil
}

// A Waiting is the refusal of a Merge that only checks and reviews hold up.
type Waiting struct {
	Refusal *refusal.Error
	members []*member
	terms   Terms
}

func (w *Waiting) Error() string { return w.Refusal.Error() }

func (w *Waiting) Unwrap() error { return w.Refusal }

// Await returns once another Merge can come to another end. It needs no lock, as it only asks the forges.
func (w *Waiting) Await(ctx context.Context, note func(text string)) error {
	for _, m := range w.members {
		m.noteWaiting(note)
	}
	waits := &backOff{next: 500 * time.Millisecond}
	for members := w.members; len(members) > 0; {
		if err := waits.pause(ctx); err != nil {
			return err
		}
		var still []*member
		for _, m := range members {
			tip := m.pr.Tip
			if err := m.reread(ctx); err != nil {
				return err
			}
			if m.blockers = m.ruleBlockers(w.terms); !m.isOpen() || m.pr.Tip != tip || m.isBlocked(byWork) {
				return nil
			} else if m.isBlocked(byWaiting) {
				still = append(still, m)
			}
		}
		members = still
	}
	return nil
}

// reread asks the forge anew about a member's pull request.
func (m *member) reread(ctx context.Context) error {
	pr, err := m.remote.Get(ctx, m.pr.Number)
	if err != nil {
		return err
	}
	m.pr = pr
	return inspect(ctx, m)
}

func (m *member) noteWaiting(note func(text string)) {
	for _, b := range m.blockers {
		note("Waiting for " + m.title() + ": " + b.problem)
	}
}

// await reads a pull request until the forge shows what was done to it.
func (m *member) await(ctx context.Context, what string, shows func() (bool, error)) error {
	for waits := newBackOff(); waits.total < patience; {
		pr, err := m.remote.Get(ctx, m.pr.Number)
		if err != nil {
			return err
		}
		m.pr = pr
		if isShown, err := shows(); isShown || err != nil {
			return err
		}
		if err := waits.pause(ctx); err != nil {
			return err
		}
	}
	return refusal.New("the forge has taken "+what+", and does not show it", "see "+m.pr.URL)
}
