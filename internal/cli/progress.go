package cli

import (
	"os"
	"time"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/ui/progress"
)

// plainInterval is how often a log hears that long work goes on.
const plainInterval = 30 * time.Second

// progress returns what hears of the engine's progress, or nil when nobody is watching.
func (a *app) progress() func(engine.Event) {
	if a.console.Quiet {
		return nil
	}
	if a.events != nil {
		return a.events
	}
	var display *progress.Display
	// The lines of -v are progress of their own, and would tear a live display.
	if terminal, ok := a.console.Err.(*os.File); ok && a.console.ErrIsTerminal() && !a.verbose && os.Getenv("TERM") != "dumb" {
		display = progress.Live(terminal)
		a.runner.Suspend, a.console.Suspend = display.Suspend, display.Suspend
	} else {
		display = progress.Plain(a.console.Note, plainInterval)
	}
	a.closers = append(a.closers, display.Close)
	a.events = display.Hear
	return a.events
}
