package gate

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A Gate is a step that changes no tree. The journal stores only that there was one.
type Gate struct {
	journal.Unopposed
	Path string `json:"path"`
	// Pass does the work, and Err is what it returned.
	Pass func(context.Context) error `json:"-"`
	Err  error                       `json:"-"`
}

// New makes an empty step, for the journal to read one into.
func New() journal.Step { return &Gate{} }

// Kind implements journal.Step.
func (*Gate) Kind() string { return "gate" }

// Subject implements journal.Step.
func (g *Gate) Subject() string { return g.Path }

// Reach implements journal.Step.
func (*Gate) Reach() journal.Reach { return journal.Elsewhere }

// Do implements journal.Step. A gate that was read back for a redo has been passed.
func (g *Gate) Do(ctx context.Context, _ *journal.Site) error {
	if g.Pass != nil {
		g.Err = g.Pass(ctx)
	}
	return g.Err
}

// Revert implements journal.Step. What has left this machine cannot be taken back.
func (*Gate) Revert(context.Context, *journal.Site) error { return nil }
