package cli

import "github.com/scmproj/git-scmproj/internal/engine"

// progress returns what hears of the engine's progress, or nil when nobody is watching.
func (a *app) progress() func(engine.Event) { return nil }
