package resolver

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
)

func (o *outcome) addNewtFiles(_ context.Context, files map[string][]byte) error {
	if o.project.sheet(newt.Kind{}) != nil {
		files[newt.StatePath] = o.state().Bytes()
	}
	return nil
}

func (o *outcome) state() newt.State {
	state := newt.State{}
	for _, c := range o.order {
		state[c.of.name] = c.label
	}
	return state
}
