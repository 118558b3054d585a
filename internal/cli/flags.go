package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/meta"
)

// The flags here mean the same in every command that has them.

func addKeepFlag(cmd *cobra.Command, keep *bool) {
	cmd.Flags().BoolVar(keep, "keep", false, "leave alone a component that has commits of yours")
}

func addKeepGoingFlag(cmd *cobra.Command, keepGoing *bool) {
	cmd.Flags().BoolVarP(keepGoing, "keep-going", "k", false, "move the components that can move, even if others cannot")
}

func addForceFlag(cmd *cobra.Command, force *bool) {
	cmd.Flags().BoolVarP(force, "force", "f", false, "save the changes that are in the way, then overwrite them")
}

func addPushFlags(cmd *cobra.Command, lease *bool, remote *string) {
	cmd.Flags().BoolVar(lease, "force-with-lease", false, "replace a remote's commits, if you have seen them")
	cmd.Flags().StringVar(remote, "remote", "", "push everything to the remote `NAME`, such as your forks")
}

// addIntegratingFlags adds the flags of a command that brings the user's commits along.
func addIntegratingFlags(cmd *cobra.Command, options *app.IntegrateOptions) {
	addKeepFlag(cmd, &options.Keep)
	addKeepGoingFlag(cmd, &options.KeepGoing)
}

// A vcsFlag is the value of --vcs.
type vcsFlag meta.VCS

func (f *vcsFlag) String() string { return string(*f) }

func (f *vcsFlag) Type() string { return "SYSTEM" }

func (f *vcsFlag) Set(value string) error {
	if err := app.CheckVCS(meta.VCS(value)); err != nil {
		return err
	}
	*f = vcsFlag(value)
	return nil
}

// acceptNoEdit accepts --no-edit, which people type from habit, in a command that never opens an editor.
func acceptNoEdit(cmd *cobra.Command) {
	cmd.Flags().Bool("no-edit", false, "open no editor, as is the default")
}
