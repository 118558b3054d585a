package contract

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestCommandsAndFlagsOnlyGrow(t *testing.T) {
	hold(t, "commands.txt", testkit.New(t).Surface())
}
