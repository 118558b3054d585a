package wiring

import (
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/patch/gate"
)

// addPatches lets every command roll back, or undo, a change that a patch command journalled.
func addPatches(env *engine.Env) { env.StepKinds = append(env.StepKinds, gate.New) }
