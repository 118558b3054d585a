package journal

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Push is a branch or a tag that was pushed. It is recorded with Transaction.Add, for history to show.
// What has left this machine is neither taken back nor sent again.
type Push struct {
	Unopposed
	Path     string       `json:"path"`
	Name     string       `json:"name,omitempty"`
	Revision vcs.Revision `json:"revision"`
}

// Kind implements Step.
func (*Push) Kind() string { return "push" }

// Subject implements Step.
func (p *Push) Subject() string { return p.Path }

// Reach implements Step.
func (*Push) Reach() Reach { return Elsewhere }

// Do implements Step.
func (*Push) Do(context.Context, *Site) error { return nil }

// Revert implements Step.
func (*Push) Revert(context.Context, *Site) error { return nil }
