package wiring

import (
	"github.com/scmproj/git-scmproj/internal/convert/inplace"
	"github.com/scmproj/git-scmproj/internal/engine"
)

// addClients gives the engine what its clients need it to know in every command.
func (t *Tools) addClients(env *engine.Env) {
	env.StepKinds, env.Adopt = inplace.Kinds(), inplace.Adopt
	addPatches(env)
}
