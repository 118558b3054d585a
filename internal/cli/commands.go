package cli

import "github.com/spf13/cobra"

// addCommands lists every command, under the headings of the help.
func addCommands(root *cobra.Command, inv *invocation) {
	group := func(title string, constructors ...func(*invocation) *cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, construct := range constructors {
			cmd := construct(inv)
			cmd.GroupID = title
			root.AddCommand(cmd)
		}
	}
	group("Everyday", newCheckoutCommand, newCommitCommand, newPublishCommand, newPullCommand, newRedoCommand,
		newRunCommand, newSnapshotCommand, newStageCommand, newStatusCommand, newSwitchCommand, newUndoCommand, newUnstageCommand, newUpdateCommand)
	group("Topics", newBranchCommand, newCherryPickCommand, newMergeCommand, newPRCommand, newRebaseCommand, newRemoteCommand, newRevertCommand,
		newStashCommand, newWorktreeCommand)
	group("Look around", newDiffCommand, newGrepCommand, newHistoryCommand, newListCommand, newLogCommand)
	group("Set up", newAddCommand, newCloneCommand, newDemoCommand, newExportCommand, newImportCommand, newInitCommand,
		newInstallCommand, newMigrateCommand, newMoveCommand, newOverrideCommand, newRemoveCommand, newTrustCommand, newUninstallCommand)
	group("Versions", newGetCommand, newGraphCommand, newInfoCommand, newOutdatedCommand, newRegistryCommand,
		newReleaseCommand, newResolveCommand, newSearchCommand, newWhyCommand)
	group("Patches", newPatchCommand, newSubscribeCommand, newUnsubscribeCommand)
	group("Ship", newArchiveCommand, newDescribeCommand, newMirrorCommand, newTagCommand)
	group("Upkeep", newCompletionCommand, newDoctorCommand, newFetchCommand, newGCCommand, newHookCommand,
		newInstallManualCommand, newMergeDriverCommand)
}
