package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/convert/flatten"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

type manifestDocument struct {
	Format   formats.Format     `json:"format"`
	Manifest string             `json:"manifest"`
	Omitted  []omissionDocument `json:"omitted"`
}

type submodulesDocument struct {
	*engine.Result
	Submodules []string           `json:"submodules"`
	Omitted    []omissionDocument `json:"omitted"`
}

func newExportCommand(inv *invocation) *cobra.Command {
	var options flatten.Options
	var apply bool
	cmd := &cobra.Command{
		Use:   "export --to FORMAT [REV]",
		Short: "Convert to git submodules, west, vcstool, repo or SPDX",
		Long: `Print the components as another tool's manifest. What the format cannot hold is
listed on standard error.

With --to gitmodules --apply, the components become submodules in place, and
the change is staged. --to spdx prints a bill of materials for the root's HEAD,
or for REV.`,
		Example: `  git scmproj export --to west --exact > west.yml
  git scmproj export --to gitmodules --apply
  git scmproj export --to spdx v2.0 > shop.spdx.json`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case options.Format == "":
				return usageError("say which format: --to gitmodules, west, repos (vcstool), repo (Android) or spdx")
			case len(args) > 0 && options.Format != spdxFormat:
				return usageError("only --to spdx takes a revision")
			case apply && options.Format != formats.Gitmodules:
				return usageError("--apply goes only with --to gitmodules; for another format, redirect the output to a file")
			case apply && len(inv.subsets) > 0:
				return usageError("--apply converts the whole project, and takes no --subset")
			case options.Format == spdxFormat:
				return inv.exportSPDX(cmd.Context(), revisionOrHead(args))
			}
			if apply {
				return inv.exportSubmodules(cmd.Context())
			}
			return inv.exportManifest(cmd.Context(), options)
		},
	}
	addExportFormatFlag(cmd, &options.Format)
	cmd.Flags().BoolVar(&options.Exact, "exact", false, "write the pins instead of the followed branches")
	cmd.Flags().BoolVar(&apply, "apply", false, "turn the components into submodules, and remove the meta files")
	return cmd
}

func (inv *invocation) exportManifest(ctx context.Context, options flatten.Options) error {
	manifest, omissions, err := inv.app().Export(ctx, options)
	if err != nil {
		return err
	}
	return showOrFail(inv, manifestDocument{options.Format, string(manifest), omissionDocuments(omissions)}, func() error {
		_, err := inv.console.Data(string(manifest))
		inv.printOmissions(omissions)
		return err
	})
}

func (inv *invocation) exportSubmodules(ctx context.Context) error {
	restored, err := inv.app().ExportSubmodules(ctx)
	if err != nil {
		return inv.refuse(err)
	}
	paths, rows := []string{}, []ui.Row{}
	for _, submodule := range restored.Submodules {
		paths = append(paths, submodule.Path)
		rows = append(rows, ui.Row{{Text: submodule.Path, Style: ui.Bold}, {Text: "submodule", Style: ui.Green}, {Text: submodule.Pin.Short()}})
	}
	return show(inv, submodulesDocument{restored.Result, paths, omissionDocuments(restored.Omissions)}, func() {
		inv.printRows(rows)
		inv.printResult(restored.Result)
		inv.printOmissions(restored.Omissions)
		inv.done("Made " + refusal.Count(len(paths), "submodule") + "; the change is staged. To undo it: git scmproj undo")
		// Without a path, git may pass over the submodules that an earlier conversion deactivated.
		inv.done("Next: " + restored.Commit)
		inv.done("Whoever pulls that runs: git submodule update --init --recursive :/")
	})
}
