package cli

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/patch"
)

func newPatchCommand(inv *invocation) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "patch COMMAND",
		Short: "Send fixes to a library, and test and release them",
		Long: `Exchange fixes between a library and its users. A patch is a branch patch/NAME
in the library's git remote. If you may not push there, use a fork (--remote)
or a file (--output).

Users send, try, sync and switch. Maintainers checkout, request, check and
release. Inside a component, or in the library's own clone, COMPONENT is "." or
left out.`,
		Example: `  git scmproj patch send libs/engine --name reads
  git scmproj patch inbox`,
		Args: knownCommand,
		RunE: showHelp,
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
	defer inv.noteInDryRun(patchUntold)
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

// viaFlags send a patch or a record another way than through the library's remote: to a fork, or into a file.
type viaFlags struct {
	remote, output string
	force          bool
}

func (v *viaFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&v.remote, "remote", "", "send to a fork: a `URL`, or a remote of the component")
	cmd.Flags().StringVarP(&v.output, "output", "o", "", "write a `FILE` to send by other means")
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

// nearby shortens the path of a file below the current directory.
func (inv *invocation) nearby(address string) string {
	if rest, isBelow := strings.CutPrefix(address, inv.dir+string(filepath.Separator)); isBelow {
		return rest
	}
	return address
}

// addTargetsFlag adds --to, which takes a list with commas, or the arguments that follow it.
func addTargetsFlag(cmd *cobra.Command, targets *[]string, usage string) {
	cmd.Flags().StringSliceVar(targets, "to", nil, usage)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if len(*targets) == 0 {
			return usageError("--to is needed")
		}
		return nil
	}
}
