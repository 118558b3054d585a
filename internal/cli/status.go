package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/status"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
)

type statusOptions struct {
	all, short, check, root bool
}

type statusDocument struct {
	Root        string                 `json:"root"`
	Components  []componentStatus      `json:"components"`
	Interrupted *journal.Header        `json:"interrupted,omitempty"`
	DroppedPins []workspace.DroppedPin `json:"droppedPins,omitempty"`
	// Unresolved names the packages on which the manifests and the pins disagree.
	Unresolved []string      `json:"unresolved,omitempty"`
	RootStatus *rootStatus   `json:"rootStatus,omitempty"`
	Stopped    *stop.Summary `json:"stopped,omitempty"`
	// ChangedManifests lists the imported manifests that have changed since, by their path from the root.
	ChangedManifests []string `json:"changedManifests,omitempty"`
	// SetupDue lists the paths whose setup steps have yet to run.
	SetupDue []string `json:"setupDue,omitempty"`
	// Files is only there with --short.
	Files []status.File `json:"files,omitzero"`
}

type rootStatus struct {
	Head        vcs.Revision `json:"head"`
	Branch      string       `json:"branch"`
	Dirty       bool         `json:"dirty"`
	Unpublished int          `json:"unpublished"`
	Underway    string       `json:"underway,omitempty"`
	status.ChangeCounts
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
	status.ChangeCounts
}

func newStatusCommand(inv *invocation) *cobra.Command {
	var options statusOptions
	cmd := &cobra.Command{
		Use:   "status [COMPONENT...]",
		Short: "Show what has changed, and what to type next",
		Long: `Show each repository that has changes or unpublished commits, or is not at its
pin, and then the command to type next. It uses no network.

With -s it lists the files instead, as "git status -s" does, and takes paths
too.`,
		Example: `  git scmproj status
  git scmproj status --check --root --quiet`,
		ValidArgsFunction: inv.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.status(cmd.Context(), options, args) },
	}
	cmd.Flags().BoolVarP(&options.all, "all", "a", false, "show every component")
	cmd.Flags().BoolVar(&options.check, "check", false, "exit with 1 unless all components are at their revision and clean")
	cmd.Flags().BoolVar(&options.root, "root", false, "with --check: the root has to be clean too")
	cmd.Flags().BoolVarP(&options.short, "short", "s", false, "list each changed and untracked file")
	return cmd
}

func (inv *invocation) status(ctx context.Context, options statusOptions, words []string) error {
	if options.root && (!options.check || len(words) > 0) {
		return usageError("--root goes with --check, and with no component")
	}
	components := words
	if options.short && !options.check {
		components = nil
	}
	report, err := inv.app().Status(ctx, components)
	if err != nil {
		return err
	}
	w := report.Workspace
	document := statusDocument{
		Root: w.Dir, Components: componentStatuses(w, report.Components), Interrupted: report.Interrupted,
		DroppedPins: report.DroppedPins, Unresolved: report.Unresolved.Names, Stopped: report.Stopped, ChangedManifests: report.ChangedManifests,
		SetupDue: report.SetupDue,
	}
	if s := report.Root; s != nil {
		document.RootStatus = &rootStatus{s.At.Revision, s.At.Branch, len(s.Changes) > 0, s.Unpublished, s.Underway, status.CountChanges(s.Changes)}
	}
	if options.short {
		if document.Files, err = report.Files(ctx, words); err != nil {
			return err
		}
	}
	err = show(inv, document, func() {
		if options.short {
			inv.printFiles(w, document.Files)
		} else {
			inv.printStatus(report, options.all || len(words) > 0, report.Next(ctx))
		}
	})
	return cmp.Or(err, reportedIf(options.check && !report.Passes(options.root)))
}

func componentStatuses(w *workspace.Workspace, statuses []*workspace.Status) []componentStatus {
	components := make([]componentStatus, len(statuses))
	for i, s := range statuses {
		components[i] = componentStatus{
			listedComponent: listed(w, s.Component), Head: s.At.Revision, Branch: s.At.Branch, State: s.State,
			Dirty: len(s.Changes) > 0, Unpublished: s.Unpublished, Ahead: s.Ahead, Behind: s.Behind, Stale: s.Stale || len(s.Due) > 0,
			CutOff: s.CutOff, Underway: s.Underway, Version: s.Config.Resolved, Patches: s.Patches, ChangeCounts: status.CountChanges(s.Changes),
		}
	}
	return components
}
