package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

type constructor func(*invocation) *cobra.Command

// A group is a heading of "help -a", with its commands by name.
type group struct {
	title    string
	commands map[string]constructor
}

func groups() []group {
	return []group{
		{"Everyday", map[string]constructor{
			"checkout": newCheckoutCommand, "commit": newCommitCommand, "publish": newPublishCommand, "pull": newPullCommand,
			"redo": newRedoCommand, "run": newRunCommand, "snapshot": newSnapshotCommand, "stage": newStageCommand,
			"status": newStatusCommand, "switch": newSwitchCommand, "undo": newUndoCommand, "unstage": newUnstageCommand,
			"update": newUpdateCommand,
		}},
		{"Topics", map[string]constructor{
			"branch": newBranchCommand, "cherry-pick": newCherryPickCommand, "merge": newMergeCommand, "pr": newPRCommand,
			"rebase": newRebaseCommand, "remote": newRemoteCommand, "revert": newRevertCommand, "stash": newStashCommand,
			"worktree": newWorktreeCommand,
		}},
		{"Look around", map[string]constructor{
			"diff": newDiffCommand, "grep": newGrepCommand, "history": newHistoryCommand, "list": newListCommand,
			"log": newLogCommand,
		}},
		{"Set up", map[string]constructor{
			"add": newAddCommand, "clone": newCloneCommand, "demo": newDemoCommand, "export": newExportCommand,
			"import": newImportCommand, "init": newInitCommand, "install": newInstallCommand, "migrate": newMigrateCommand,
			"move": newMoveCommand, "override": newOverrideCommand, "remove": newRemoveCommand, "trust": newTrustCommand,
			"uninstall": newUninstallCommand,
		}},
		{"Versions", map[string]constructor{
			"get": newGetCommand, "graph": newGraphCommand, "info": newInfoCommand, "outdated": newOutdatedCommand,
			"registry": newRegistryCommand, "release": newReleaseCommand, "resolve": newResolveCommand, "search": newSearchCommand,
			"why": newWhyCommand,
		}},
		{"Patches", map[string]constructor{
			"patch": newPatchCommand, "subscribe": newSubscribeCommand, "unsubscribe": newUnsubscribeCommand,
		}},
		{"Ship", map[string]constructor{
			"archive": newArchiveCommand, "describe": newDescribeCommand, "mirror": newMirrorCommand, "tag": newTagCommand,
		}},
		{"Maintenance", map[string]constructor{
			"completion": newCompletionCommand, "doctor": newDoctorCommand, "fetch": newFetchCommand, "gc": newGCCommand,
			"hook": newHookCommand, "install-manual": newInstallManualCommand, "merge-driver": newMergeDriverCommand,
		}},
	}
}

// addCommands builds only the command that asked names. Help, completion, the manual and any other word need them all.
func addCommands(root *cobra.Command, inv *invocation, asked string) {
	all := groups()
	for _, g := range all {
		if construct := g.commands[asked]; construct != nil && asked != "completion" && asked != "install-manual" {
			root.AddCommand(construct(inv))
			return
		}
	}
	for _, g := range all {
		root.AddGroup(&cobra.Group{ID: g.title, Title: g.title})
		for _, construct := range g.commands {
			cmd := construct(inv)
			cmd.GroupID = g.title
			root.AddCommand(cmd)
		}
	}
	addHelpCommand(root)
}

// commandWord returns the first of args that is no global flag, nor the value of one.
func commandWord(root *cobra.Command, args []string) string {
	for i := 0; i < len(args); i++ {
		name, isFlag := strings.CutPrefix(args[i], "-")
		if !isFlag {
			return name
		}
		name, _, hasValue := strings.Cut(name, "=")
		var flag *pflag.Flag
		if long, isLong := strings.CutPrefix(name, "-"); isLong {
			flag = root.PersistentFlags().Lookup(long)
		} else if len(name) == 1 {
			flag = root.PersistentFlags().ShorthandLookup(name)
		}
		if flag == nil {
			break
		}
		if !hasValue && flag.NoOptDefVal == "" {
			i++
		}
	}
	return ""
}
