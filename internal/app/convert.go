package app

import (
	"context"
	"io"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/exporter"
	"github.com/scmproj/git-scmproj/internal/convert/flatten"
	"github.com/scmproj/git-scmproj/internal/convert/importer"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// Import turns another tool's manifest into a project, or brings that project up to date with it. word
// names the manifest: "-" is input, and with "" it is looked for.
func (a *App) Import(ctx context.Context, word string, input io.Reader, options importer.Options) (*importer.Imported, error) {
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
