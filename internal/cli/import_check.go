package cli

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/convert/importer"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// checkImport is a dry run that looks at no tree, so that it also works in a plain clone of the root.
func (inv *invocation) checkImport(ctx context.Context, word string, options importer.Options) error {
	inv.dryRun, options.Checkout.FilesOnly = true, true
	imported, err := inv.app().Import(ctx, word, inv.console.In, options)
	if err != nil {
		return inv.refuse(err)
	}
	wouldChange := len(imported.Files) > 0 || imported.HasSubmodules
	err = show(inv, newImportDocument(imported, nil), func() {
		if !wouldChange {
			inv.console.Done("The project is up to date with " + imported.Source.Label + ".")
			return
		}
		inv.printResult(imported.Result)
		inv.console.Done("An import of " + imported.Source.Label + " would change the project; to do that, leave out --check.")
	})
	if err == nil && wouldChange {
		return errReported
	}
	return err
}

func (inv *invocation) printChangedManifests(w *workspace.Workspace, files []string) {
	for _, file := range files {
		file = w.FromCwd(file)
		inv.console.Done(file + " has changed since the last import; to follow it: git scmproj import " + refusal.Word(advice.NoOption(file)))
	}
}
