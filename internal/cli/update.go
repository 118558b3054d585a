package cli

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/resolver"
	"github.com/scmproj/git-scmproj/internal/ui"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

// shownCommits is how many of a pin's new commits are listed.
const shownCommits = 10

type updateOptions struct {
	integrateOptions
	solving solveOptions
	landed  bool
}

type updateDocument struct {
	*workflow.UpdateReport
	Refusals []refusal.Reason `json:"refusals"`
}

func newUpdateCommand(a *app) *cobra.Command {
	var options updateOptions
	cmd := &cobra.Command{
		Use:   "update [COMPONENT...]",
		Short: "Move components to their newest commit or version, and pin them",
		Long: `Move the project's components, or the named ones, to the tip of their branch or the newest version
allowed, pin them, and list the commits gained. Commits of yours come along, as with "pull". The new
pins are not committed.

With --landed, only a pin whose branch was squashed or rebased upstream moves: to the commit it became.`,
		Example: `  git scmproj update
  git scmproj update libs/engine --dry-run
  git scmproj update --landed`,
		ValidArgsFunction: a.completeComponents,
		RunE:              func(cmd *cobra.Command, args []string) error { return a.update(cmd.Context(), &options, args) },
	}
	cmd.Flags().BoolVar(&options.landed, "landed", false, "move each pin that was squashed or rebased upstream to the commit it became")
	options.addFlags(cmd)
	options.solving.addFlags(cmd)
	return cmd
}

func (a *app) update(ctx context.Context, options *updateOptions, words []string) error {
	w, err := a.openVersioned(ctx, false)
	if err != nil {
		return err
	}
	if workflow.HasOnlyManifest(w) {
		return a.resolve(ctx, w, &options.solving, resolver.Request{UpdateAll: true}, engine.Request{Command: "update"})
	}
	updating := workflow.Updating{Components: words, Landed: options.landed, Versions: a.versions(&options.solving)}
	report, err := workflow.Update(ctx, w, updating, options.request(a))
	if report == nil {
		return a.report(nil, err)
	}
	if a.json {
		err = cmp.Or(err, ui.JSON(a.console, updateDocument{report, refusalsOf(err)}))
	} else {
		a.printUpdate(report, options.landed, err != nil)
	}
	for _, pin := range report.Pins {
		if len(pin.Lost) > 0 && !a.dryRun {
			a.warn(workflow.LostCommits(pin.Path, pin.Lost) + "\nto go back: git scmproj undo")
		}
	}
	return err
}

func (a *app) printUpdate(report *workflow.UpdateReport, landed, failed bool) {
	a.printResult(report.Result)
	for _, pin := range report.Pins {
		if len(pin.Gained) == 0 || a.console.Quiet {
			continue
		}
		a.console.Say("")
		a.console.Table([]ui.Row{{{Text: pin.Path, Style: ui.Bold}, {Text: refusal.Count(len(pin.Gained), "new commit")}}})
		var rows []ui.Row
		for _, commit := range pin.Gained[:min(len(pin.Gained), shownCommits)] {
			rows = append(rows, ui.Row{{Text: "  " + commit.Revision.Short(), Style: ui.Yellow}, {Text: commit.Subject}})
		}
		if a.console.Table(rows); len(pin.Gained) > shownCommits {
			a.console.Say("  and " + strconv.Itoa(len(pin.Gained)-shownCommits) + " more: git scmproj log HEAD")
		}
	}
	switch {
	case failed:
	case len(report.Files) > 0:
		a.done("")
		a.done("Next: git scmproj commit -m MESSAGE")
	case landed:
		a.done("No pin was squashed or rebased upstream.")
	case !movedAny(report.Result):
		a.done("Already up to date.")
	}
}

func movedAny(result *engine.Result) bool {
	return slices.ContainsFunc(result.Actions, func(action engine.Action) bool { return action.Kind != engine.Kept })
}
