package cli

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/patch"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/ui"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

// integrateOptions are the flags of a command that brings the user's commits along.
type integrateOptions struct {
	keep, keepGoing bool
}

func (o *integrateOptions) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.keep, "keep", false, "leave alone a component that holds commits of yours")
	cmd.Flags().BoolVarP(&o.keepGoing, "keep-going", "k", false, "move the components that can move, even if others cannot")
}

func (o *integrateOptions) request(a *app) engine.Request {
	request := engine.Request{Selection: a.selection(), DryRun: a.dryRun, KeepGoing: o.keepGoing, Commits: engine.Integrate}
	if o.keep {
		request.Commits = engine.Keep
	}
	return request
}

type pullDocument struct {
	*workflow.PullReport
	Refusals []refusal.Reason `json:"refusals"`
	Patches  *patch.News      `json:"patches,omitempty"`
}

func newPullCommand(a *app) *cobra.Command {
	var options integrateOptions
	cmd := &cobra.Command{
		Use:     "pull",
		Aliases: []string{"project-update"},
		Short:   "Pull the root, and bring the components along",
		Long: `Pull the root as "git pull" would, and check out, as one step that "git scmproj undo" takes back.

A component with commits of yours stays on its branch: they are rebased on its new pin or, if they are
pushed, merged with it. Where you and a colleague moved the same pin, the two are joined in the
component and the result is pinned. On a conflict nothing changes, and you are told how to settle it.`,
		Example: `  git scmproj pull
  git scmproj pull --dry-run
  git scmproj pull --keep`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.pull(cmd.Context(), options.request(a)) },
	}
	options.addFlags(cmd)
	return cmd
}

func (a *app) pull(ctx context.Context, request engine.Request) error {
	w, err := a.open(ctx)
	if err != nil {
		return err
	}
	unlock, err := w.LockUnless(ctx, a.dryRun)
	if err != nil {
		return err
	}
	defer unlock()
	report, err := workflow.Pull(ctx, w, request)
	if report == nil {
		a.afterFailedPull(ctx, w)
		return a.report(nil, err)
	}
	if !a.json {
		a.printPull(ctx, w, report, err)
	}
	document := pullDocument{PullReport: report, Refusals: refusalsOf(err)}
	if err == nil {
		document.Patches, err = a.afterPull(ctx, w)
	}
	if a.json {
		return cmp.Or(err, ui.JSON(a.console, document))
	}
	return err
}

func (a *app) printPull(ctx context.Context, w *engine.Workspace, report *workflow.PullReport, failure error) {
	a.printResult(report.Result)
	if survey, err := w.Load(ctx, a.selection()); err == nil {
		pins, _ := workflow.DroppedPins(ctx, w, survey)
		a.warnOfDropped(pins)
	}
	switch {
	case failure != nil:
	case report.Upstream == "":
		a.done("The root has no remote to pull from; its components are up to date.")
	case len(report.Incoming) > 0:
		a.done("Pulled " + refusal.Count(len(report.Incoming), "commit") + " from " + report.Upstream + ".")
	case len(report.Actions) > 0:
		a.done("The root is up to date with " + report.Upstream + ".")
	default:
		a.done("Already up to date with " + report.Upstream + ".")
	}
	if failure == nil && slices.ContainsFunc(report.Actions, func(action engine.Action) bool { return action.NewPin != action.OldPin }) {
		a.done("Next: git scmproj commit -m MESSAGE")
	}
}

func (a *app) warnOfDropped(pins []workflow.DroppedPin) {
	for _, pin := range pins {
		a.warn(pin.Warning)
	}
}

// refusalsOf returns the reasons that err lists, for a JSON document.
func refusalsOf(err error) []refusal.Reason {
	if refused, ok := errors.AsType[*refusal.Error](err); ok && len(refused.Reasons) > 0 {
		return refused.Reasons
	}
	return []refusal.Reason{}
}
