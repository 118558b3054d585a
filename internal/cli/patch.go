package cli

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/ui"
)

func newPatchCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "patch COMMAND",
		Short: "Send a fix to a library, and test and release the fixes of others",
		Long: `Carry fixes between a library and its users, with no server. A patch is a branch patch/NAME in the
component's own git remote, and requests and reports are small records beside it. Someone who may not
push there uses a fork (--remote) or a file (--output).

Users send, try, sync and switch. Maintainers checkout, request, check and release.`,
		Example: `  git scmproj patch send libs/engine --name short-reads
  git scmproj patch inbox
  git scmproj patch release libs/engine short-reads --to stable`,
		Args: knownCommand,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(
		newPatchSendCommand(a), newPatchInboxCommand(a), newPatchListCommand(a), newPatchTryCommand(a),
		newPatchSyncCommand(a), newPatchSwitchCommand(a), newPatchCheckoutCommand(a), newPatchRequestCommand(a),
		newPatchCheckCommand(a), newPatchReleaseCommand(a), newPatchForgetCommand(a),
	)
	return cmd
}

func (a *app) patchSession(w *engine.Workspace) *patch.Session {
	return &patch.Session{Workspace: w, Runner: a.runner, Selection: a.selection(), DryRun: a.dryRun, Note: a.console.Note, Warn: a.warn}
}

// runPatch runs one of the patch commands, and prints its result. There may be an error too.
func runPatch[Result any](ctx context.Context, a *app, run func(*patch.Session) (*Result, error), show func(*Result)) error {
	w, err := a.open(ctx)
	if err != nil {
		return err
	}
	result, err := run(a.patchSession(w))
	switch {
	case result == nil:
		return a.report(nil, err)
	case a.json:
		return cmp.Or(ui.JSON(a.console, result), err)
	}
	show(result)
	if a.dryRun {
		a.console.Note("This was a dry run: nothing was changed or sent, and no test was run.")
	}
	return err
}

// viaFlags are --remote and --output.
type viaFlags struct{ remote, output string }

func (v *viaFlags) add(cmd *cobra.Command, what string) {
	cmd.Flags().StringVar(&v.remote, "remote", "", "send "+what+" to a fork: a `URL`, or a remote of the component")
	cmd.Flags().StringVarP(&v.output, "output", "o", "", "write "+what+" to a `FILE`, to send by other means")
	cmd.MarkFlagsMutuallyExclusive("remote", "output")
}

func (v *viaFlags) via(a *app) patch.Via {
	if v.output == "" {
		return patch.Via{Remote: v.remote}
	}
	return patch.Via{Output: a.path(v.output)}
}

// printMoves prints what the engine did for a patch command.
func (a *app) printMoves(actions []engine.Action) {
	var rows []ui.Row
	for _, action := range actions {
		rows = append(rows, ui.Row{{Text: action.Path, Style: ui.Bold}, actionCell(action.Kind, a.dryRun), {Text: actionDetail(action)}})
		for _, note := range action.Notes {
			a.console.Tell(action.Path + ": " + note)
		}
	}
	if a.dryRun || !a.console.Quiet {
		a.console.Table(rows)
	}
}

// did picks the words for what happened, or for what would.
func (a *app) did(done, wouldDo string) string {
	if a.dryRun {
		return wouldDo
	}
	return done
}

// nearby shortens the path of a file below the current directory.
func (a *app) nearby(address string) string {
	if rest, isBelow := strings.CutPrefix(address, a.dir+string(filepath.Separator)); isBelow {
		return rest
	}
	return address
}

// completeComponentFirst is the ValidArgsFunction of a command whose first argument is a component.
func (a *app) completeComponentFirst(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return a.completeComponents(cmd, args, typed)
}
