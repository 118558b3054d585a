package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

// The exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

// errReported ends a command with status 1 after it has said why itself, as a check does.
var errReported = errors.New("the command has reported its failure")

// reportedIf returns errReported for a check that has failed.
func reportedIf(failed bool) error {
	if failed {
		return errReported
	}
	return nil
}

// A usageError is a command line that makes no sense. It ends with status 2.
type usageError = app.UsageError

// Main runs the command line of this process and returns its exit status.
func Main() int {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		<-signals
		// A second Ctrl-C ends the process at once; the journal then lets the next command repair.
		signal.Stop(signals)
		cancel(errors.New("interrupted"))
	}()
	return execute(ctx, ui.Standard(), os.Args[1:])
}

func execute(ctx context.Context, console *ui.Console, args []string) int {
	inv := &invocation{console: console}
	console.Place.Typed = refusal.Words(args...)
	root := newRootCommand(inv, args...)
	root.SetArgs(inv.spellOutCounts(root, args))
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil && inv.entry != nil {
		err = inv.entry.RunSetupSteps(ctx)
	}
	inv.close()
	if err == nil {
		return exitDone
	}
	if errors.Is(err, errReported) {
		return exitFailed
	}
	// What fails before a command starts is cobra's check of the arguments.
	if _, isUsage := errors.AsType[usageError](err); isUsage || !inv.started {
		console.Error(explainUsage(cmd, err))
		return exitUsage
	}
	console.Error(err)
	return exitFailed
}
