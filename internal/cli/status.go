package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

type statusOptions struct {
	all, check bool
}

type statusDocument struct {
	Root        string                 `json:"root"`
	Components  []componentStatus      `json:"components"`
	Interrupted *journal.Header        `json:"interrupted,omitempty"`
	DroppedPins []workspace.DroppedPin `json:"droppedPins,omitempty"`
	// Unresolved names the packages on which the manifests and the pins disagree.
	Unresolved []string `json:"unresolved,omitempty"`
}

type componentStatus struct {
	listedComponent
	Head        vcs.Revision    `json:"head"`
	Branch      string          `json:"branch"`
	State       workspace.State `json:"state"`
	Dirty       bool            `json:"dirty"`
	Unpublished int             `json:"unpublished"`
	Ahead       int             `json:"ahead"`
	Behind      int             `json:"behind"`
	CutOff      bool            `json:"cutOff,omitempty"`
	Stale       bool            `json:"stale"`
	Underway    string          `json:"underway,omitempty"`
	Version     string          `json:"version,omitempty"`
	Patches     int             `json:"patches,omitempty"`
}

func newStatusCommand(inv *invocation) *cobra.Command {
	var options statusOptions
	cmd := &cobra.Command{
		Use:   "status [COMPONENT...]",
		Short: "Show the components that need attention",
		Long: `Show a line for each component that is off its revision, or holds changes or unpublished commits, and
then the command to type next. It uses no network.`,
		Example: `  git scmproj status
  git scmproj status --all
  git scmproj status --check --quiet`,
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.status(cmd.Context(), options, args) },
	}
	cmd.Flags().BoolVarP(&options.all, "all", "a", false, "show every component")
	cmd.Flags().BoolVar(&options.check, "check", false, "exit with 1 unless all are at their revision and clean")
	return cmd
}

func (inv *invocation) status(ctx context.Context, options statusOptions, words []string) error {
	report, err := inv.app().Status(ctx, words)
	if err != nil {
		return err
	}
	w := report.Workspace
	err = show(inv, statusDocument{w.Dir, componentStatuses(w, report.Components), report.Interrupted, report.DroppedPins, report.Unresolved.Names}, func() {
		inv.printStatus(report.Components, options.all || len(words) > 0, report.Next(ctx))
	})
	if err == nil && options.check && !report.Settled() {
		return errReported
	}
	return err
}

func componentStatuses(w *workspace.Workspace, statuses []*workspace.Status) []componentStatus {
	components := make([]componentStatus, len(statuses))
	for i, s := range statuses {
		components[i] = componentStatus{
			listedComponent: listed(w, s.Component), Head: s.At.Revision, Branch: s.At.Branch, State: s.State,
			Dirty: len(s.Changes) > 0, Unpublished: s.Unpublished, Ahead: s.Ahead, Behind: s.Behind, Stale: s.Stale || len(s.Due) > 0,
			CutOff: s.CutOff, Underway: s.Underway, Version: s.Config.Resolved, Patches: s.Patches,
		}
	}
	return components
}
