package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/convert/flatten"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/ui"
	"github.com/scmproj/git-scmproj/internal/workflow"
)

func newExportCommand(a *app) *cobra.Command {
	var options flatten.Options
	var apply bool
	cmd := &cobra.Command{
		Use:   "export --to FORMAT",
		Short: "Print the workspace for west, vcstool or repo, or go back to submodules",
		Long: `Print the workspace, with the components of its subprojects, as another tool's manifest. It gives the
branches that components follow; with --exact, their pins. Your local overrides stay out, and what the
format cannot hold is listed on standard error.

A .gitmodules cannot hold pins. With --apply the components become submodules where they stand: the
file and the gitlinks are staged, and the project's own files are removed. undo takes that back.`,
		Example: `  git scmproj export --to west --exact > west.yml
  git scmproj export --to gitmodules --apply`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			switch {
			case options.Format == "":
				return usageError("say which format: --to gitmodules, west, repos (vcstool) or repo (Android)")
			case apply && options.Format != formats.Gitmodules:
				return usageError("--apply goes only with --to gitmodules; for another format, redirect the output to a file")
			case apply && len(a.subsets) > 0:
				return usageError("--apply converts the whole project, and takes no --subset")
			}
			w, err := a.open(cmd.Context())
			if err != nil {
				return err
			}
			if options.Selection = a.selection(); apply {
				return a.exportSubmodules(cmd.Context(), w)
			}
			return a.exportManifest(cmd.Context(), w, options)
		},
	}
	addFormatFlag(cmd, &options.Format, "to", "the `FORMAT` to write: ")
	cmd.Flags().BoolVar(&options.Exact, "exact", false, "give the pins instead of the branches")
	cmd.Flags().BoolVar(&apply, "apply", false, "turn the components into submodules, and remove the project")
	return cmd
}

func (a *app) exportManifest(ctx context.Context, w *engine.Workspace, options flatten.Options) error {
	manifest, omissions, err := workflow.Export(ctx, w, options)
	if err != nil {
		return err
	}
	if a.json {
		return ui.JSON(a.console, struct {
			Format   formats.Format     `json:"format"`
			Manifest string             `json:"manifest"`
			Omitted  []omissionDocument `json:"omitted"`
		}{options.Format, string(manifest), omissionDocuments(omissions)})
	}
	_, err = a.console.Out.Write(manifest)
	a.printOmissions(omissions)
	return err
}

func (a *app) exportSubmodules(ctx context.Context, w *engine.Workspace) error {
	restored, err := workflow.ExportSubmodules(ctx, w, a.alt, a.dryRun)
	if err != nil {
		return a.report(nil, err)
	}
	paths, rows := []string{}, []ui.Row{}
	for _, submodule := range restored.Submodules {
		paths = append(paths, submodule.Path)
		rows = append(rows, ui.Row{{Text: submodule.Path, Style: ui.Bold}, {Text: "submodule", Style: ui.Green}, {Text: submodule.Pin.Short()}})
	}
	if a.json {
		return ui.JSON(a.console, struct {
			*engine.Result
			Submodules []string           `json:"submodules"`
			Omitted    []omissionDocument `json:"omitted"`
		}{restored.Result, paths, omissionDocuments(restored.Omissions)})
	}
	if a.dryRun || !a.console.Quiet {
		a.console.Table(rows)
	}
	a.printResult(restored.Result)
	a.printOmissions(restored.Omissions)
	a.done("Made " + refusal.Count(len(paths), "submodule") + "; the change is staged. To take it back: git scmproj undo")
	// Without a path, git may pass over the submodules that an earlier conversion deactivated.
	a.done("Next: git commit. Whoever pulls that runs: git submodule update --init --recursive :/")
	return nil
}
