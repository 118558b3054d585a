package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/gerrit"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// CheckoutChange puts a component, or for "." the root, at a change of Gerrit's: CHANGE or CHANGE/PATCHSET.
func (a *App) CheckoutChange(ctx context.Context, component, word string) (*engine.Result, error) {
	wanted, isChange := gerrit.ParseChange(word)
	if !isChange {
		return nil, UsageError(vet.Quote(word) + " is no change; give its number, such as 1234, or with a patch set 1234/2")
	}
	return change(ctx, a, a.Open, "pr checkout", func(w *engine.Writer) (*engine.Result, error) {
		return gerrit.Checkout(ctx, w, component, wanted, a.request())
	})
}
