package gitstep

import (
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Kinds makes an empty step of each kind.
func Kinds() []func() journal.Step {
	return []func() journal.Step{
		func() journal.Step { return &Edit{} },
		func() journal.Step { return &Ref{} },
		func() journal.Step { return &Section{} },
		func() journal.Step { return &Tag{} },
	}
}
