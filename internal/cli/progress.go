package cli

import (
	"os"
	"time"

	"github.com/scmproj/git-scmproj/internal/cli/ui/progress"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// plainInterval is how often a log hears that long work goes on.
const plainInterval = 30 * time.Second

// progress returns what hears of the engine's progress, or nil when nobody is watching.
func (inv *invocation) progress() func(workspace.Event) {
	if inv.console.Quiet {
		return nil
	}
	var display *progress.Display
	// The lines of -v are progress of their own, and would tear a live display.
	if terminal := inv.console.ErrTerminal(); terminal != nil && !inv.verbose && os.Getenv("TERM") != "dumb" {
		display = progress.Live(terminal)
		inv.runner.Suspend, inv.console.Suspend = display.Suspend, display.Suspend
	} else {
		display = progress.Plain(inv.console.Note, plainInterval)
	}
	inv.closers = append(inv.closers, display.Close)
	return display.Hear
}
