package cli

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

func newPatchCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "patch COMMAND",
		Short: "Send a fix to a library, and test and release the fixes of others",
		Long: `Carry fixes between a library and its users, with no server. A patch is a branch patch/NAME in the
component's own git remote, and requests and reports are small records beside it. Someone who may not
push there uses a fork (--remote) or a file (--output).

Users send, try, sync and switch. Maintainers checkout, request, check and release, in a project or in
the library's own clone. The COMPONENT "." is the one that you are in, or else that clone; it may be
left out. To keep a fix for the whole team until the library has it, carry it.`,
		Example: `  git scmproj patch send libs/engine --name short-reads
  git scmproj patch inbox
  git scmproj patch release libs/engine short-reads --to stable
  git scmproj patch release short-reads --to stable`,
		Args: knownCommand,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(
		newPatchSendCommand(inv), newPatchInboxCommand(inv), newPatchListCommand(inv), newPatchTryCommand(inv),
		newPatchSyncCommand(inv), newPatchSwitchCommand(inv), newPatchCheckoutCommand(inv), newPatchRequestCommand(inv),
		newPatchCheckCommand(inv), newPatchReleaseCommand(inv), newPatchForgetCommand(inv), newPatchCarryCommand(inv),
	)
	return cmd
}

// reportPatch prints the result of a patch command. There may be an error too.
func reportPatch[Result any](inv *invocation, result *Result, err error, text func(*Result)) error {
	if result == nil {
		return inv.refuse(err)
	}
	defer inv.noteUntold(patchUntold)
	return cmp.Or(show(inv, result, func() {
		if text(result); inv.dryRun {
			inv.console.Note("This was a dry run: nothing was changed or sent, and no test was run.")
		}
	}), err)
}

// onComponent returns the RunE of a command whose first word is a component, which may be left out.
func (inv *invocation) onComponent(after app.Arity, run func(cmd *cobra.Command, component string, rest []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		component, rest, err := inv.app().SplitComponent(cmd.Context(), args, after)
		if err != nil {
			return err
		}
		return run(cmd, component, rest)
	}
}

// viaFlags are --remote, --output and --force.
type viaFlags struct {
	remote, output string
	force          bool
}

func (v *viaFlags) add(cmd *cobra.Command, what string) {
	cmd.Flags().StringVar(&v.remote, "remote", "", "send "+what+" to a fork: a `URL`, or a remote of the component")
	cmd.Flags().StringVarP(&v.output, "output", "o", "", "write "+what+" to a `FILE`, to send by other means")
	cmd.Flags().BoolVarP(&v.force, "force", "f", false, "let --output overwrite a file")
	cmd.MarkFlagsMutuallyExclusive("remote", "output")
}

func (v *viaFlags) via(inv *invocation) (patch.Via, error) {
	switch {
	case v.output != "":
		return patch.Via{Output: inv.path(v.output), Force: v.force}, nil
	case v.force:
		return patch.Via{}, usageError("--force is only for --output: no push is ever forced")
	}
	return patch.Via{Remote: v.remote}, nil
}

// printMoves prints what the engine did for a patch command.
func (inv *invocation) printMoves(actions []engine.Action) {
	var rows []ui.Row
	for _, action := range actions {
		rows = append(rows, ui.Row{{Text: action.Path, Style: ui.Bold}, actionCell(action.Kind, inv.dryRun), {Text: actionDetail(action)}})
		for _, note := range action.Notes {
			inv.console.Tell(action.Path + ": " + note)
		}
	}
	if inv.dryRun || !inv.console.Quiet {
		inv.console.Table(rows)
	}
}

// did picks the words for what happened, or for what would.
func (inv *invocation) did(done, wouldDo string) string {
	if inv.dryRun {
		return wouldDo
	}
	return done
}

// nearby shortens the path of a file below the current directory.
func (inv *invocation) nearby(address string) string {
	if rest, isBelow := strings.CutPrefix(address, inv.dir+string(filepath.Separator)); isBelow {
		return rest
	}
	return address
}

// completeComponentFirst is the ValidArgsFunction of a command whose first argument is a component.
func (inv *invocation) completeComponentFirst(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return inv.completeComponents(cmd, args, typed)
}
