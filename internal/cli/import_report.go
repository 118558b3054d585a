package cli

import (
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/importer"
	"github.com/scmproj/git-scmproj/internal/convert/reimport"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
)

type importDocument struct {
	resultDocument
	Format    formats.Format     `json:"format"`
	Converted bool               `json:"converted"`
	Added     []string           `json:"added"`
	Updated   []string           `json:"updated"`
	Removed   []string           `json:"removed"`
	Kept      []reimport.Kept    `json:"kept"`
	Omitted   []omissionDocument `json:"omitted"`
}

type omissionDocument struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Component string `json:"component"`
	What      string `json:"what"`
}

func newImportDocument(imported *importer.Imported, err error) importDocument {
	merge := imported.Merge
	return importDocument{
		resultDocument: resultDocument{Result: imported.Result, Refusals: refusalsOf(err)},
		Format:         imported.Source.Format, Converted: imported.Converted, Omitted: omissionDocuments(imported.Source.Omissions),
		Added: merge.Added, Updated: merge.Updated, Removed: merge.Removed, Kept: merge.Kept,
	}
}

func (inv *invocation) reportImport(imported *importer.Imported, filesOnly bool, err error) error {
	if imported == nil || imported.Result == nil {
		return inv.refuse(err)
	}
	return cmp.Or(err, show(inv, newImportDocument(imported, err), func() {
		inv.printResult(imported.Result)
		inv.printOmissions(imported.Source.Omissions)
		inv.printKept(imported.Merge.Kept)
		if err == nil {
			inv.done(importSummary(imported))
			if imported.KeptPersonal {
				inv.done("Your own choice of projects is in " + meta.LocalPath + ", which is never committed.")
			}
			if app.LeavesRepoTool(imported) {
				inv.done("The adopted components have their history in their own .git now, so repo no longer works here.")
			}
			for _, line := range app.NextAfterImport(imported, filesOnly) {
				inv.done(line)
			}
		}
	}))
}

func importSummary(imported *importer.Imported) string {
	merge, total := imported.Merge, len(imported.Source.Entries)
	switch {
	case imported.Converted:
		return "Converted " + refusal.Count(total, "submodule") + "; the change is staged. To undo it: git scmproj undo"
	case len(merge.Added) == total && len(merge.Removed) == 0:
		return "Imported " + refusal.Count(total, "component") + " from " + imported.Source.Label + "."
	}
	var changes []string
	for _, change := range []struct {
		verb  string
		names []string
	}{{"added", merge.Added}, {"updated", merge.Updated}, {"removed", merge.Removed}} {
		if len(change.names) > 0 {
			changes = append(changes, change.verb+" "+refusal.List(change.names))
		}
	}
	return "Imported " + imported.Source.Label + ": " + cmp.Or(strings.Join(changes, "; "), "nothing new") + "."
}

func (inv *invocation) printKept(kept []reimport.Kept) {
	if len(kept) == 0 {
		return
	}
	lines := []string{"kept your edits:"}
	for _, edit := range kept {
		lines = append(lines, edit.Component+": "+edit.What)
	}
	inv.console.Tell(strings.Join(append(lines, "to follow the manifest instead, import it with --discard-edits"), "\n"))
}

// printOmissions gives each kind of omission once, with the first place and the components that have it.
func (inv *invocation) printOmissions(omissions convert.Omissions) {
	if len(omissions) == 0 {
		return
	}
	lines := []string{"not carried over:"}
	for _, group := range omissions.Grouped() {
		lines = append(lines, group[0].At.String()+": "+group[0].What)
		var names []string
		for _, omission := range group {
			if omission.Component != "" && (len(names) == 0 || names[len(names)-1] != omission.Component) {
				names = append(names, omission.Component)
			}
		}
		if len(names) > 0 {
			lines = append(lines, "  in "+refusal.List(names))
		} else if len(group) > 1 {
			lines = append(lines, "  and in "+refusal.Count(len(group)-1, "other place"))
		}
	}
	inv.console.Warn(strings.Join(lines, "\n"))
}

func omissionDocuments(omissions convert.Omissions) []omissionDocument {
	documents := make([]omissionDocument, len(omissions))
	for i, omission := range omissions {
		documents[i] = omissionDocument{omission.At.File, omission.At.Line, omission.Component, omission.What}
	}
	return documents
}
