package app

import (
	"context"
	"io"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/exporter"
	"github.com/scmproj/git-scmproj/internal/convert/flatten"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/importer"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Import turns another tool's manifest into a project, or brings that project up to date with it. word
// names the manifest: "-" is input, and with "" it is looked for.
func (a *App) Import(ctx context.Context, word string, input io.Reader, options importer.Options) (*importer.Imported, error) {
	if options.Checkout.Depth < 0 {
		return nil, UsageError("--depth must be 1 or more")
	}
	// The manifest says where the workspace is, and an import that was killed may have removed it.
	if err := a.repairFirst(ctx, "import"); err != nil {
		return nil, err
	}
	finder := importer.Finder{Git: a.git, Cwd: a.Dir, Open: a.openConverted, Input: input}
	if err := finder.Locate(ctx, word, &options.Manifest); err != nil {
		return nil, err
	}
	options.Checkout.Selection, options.Checkout.DryRun = a.Selection, a.DryRun
	options.Offline, options.CloneSubmodules = a.Offline, word != "" && !a.Offline
	started, err := importer.Start(ctx, a.env(), options)
	if err != nil {
		return nil, err
	}
	imported, err := operate(ctx, a.writer(started.Workspace), a.operation("import"), func(w *engine.Writer) (*importer.Imported, error) {
		return started.Run(ctx, w)
	})
	if imported != nil && imported.Source.Unanchored {
		label := imported.Source.Label
		a.warnLast(label + " has relative URLs, and this project has no origin for them to start from\n" +
			"say where the manifest's repository is: git scmproj import " + refusal.Word(label) + " --manifest-url URL")
	}
	return imported, err
}

// CheckImport is a dry run of Import that looks at no working tree, so that it also works in a plain clone of the
// root. It reports whether an import would change the project.
func (a *App) CheckImport(ctx context.Context, word string, input io.Reader, options importer.Options) (_ *importer.Imported, wouldChange bool, err error) {
	a.DryRun, options.Checkout.FilesOnly = true, true
	imported, err := a.Import(ctx, word, input, options)
	if err != nil {
		return nil, false, err
	}
	return imported, len(imported.Files) > 0 || imported.HasSubmodules, nil
}

// LeavesRepoTool reports whether an import has adopted the clones of Android's repo, which then no longer works there.
func LeavesRepoTool(imported *importer.Imported) bool {
	isAdopted := func(action engine.Action) bool { return action.Kind == engine.Adopted }
	return imported.Source.Format == formats.Repo && slices.ContainsFunc(imported.Actions, isAdopted)
}

// Export returns the workspace as another tool's manifest, and what that cannot hold.
func (a *App) Export(ctx context.Context, options flatten.Options) ([]byte, convert.Omissions, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, nil, err
	}
	options.Selection = a.Selection
	return exporter.ToManifest(ctx, w, options)
}

// ExportSubmodules turns the components into submodules where they stand, and removes the project.
func (a *App) ExportSubmodules(ctx context.Context) (*exporter.Restored, error) {
	return change(ctx, a, a.refuseUnconverted(a.openConverted, "export --apply"), "export", func(w *engine.Writer) (*exporter.Restored, error) {
		return exporter.ToSubmodules(ctx, w, a.Selection.Alt, a.DryRun)
	})
}
