package exporter

import (
	"bytes"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/flatten"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/convert/inplace"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// Restored says what ToSubmodules did.
type Restored struct {
	*engine.Result
	Submodules []convert.Entry
	Omissions  convert.Omissions
	// Commit is the command that commits the change.
	Commit string
}

// ToSubmodules turns the components into submodules where they stand, and removes the project.
func ToSubmodules(ctx context.Context, w *engine.Writer, alt string, dryRun bool) (*Restored, error) {
	selection := workspace.Selection{Alt: alt}
	survey, err := w.Load(ctx, selection)
	if err != nil {
		return nil, err
	}
	root, err := inplace.Open(ctx, w.Workspace)
	if err != nil {
		return nil, err
	}
	if root == nil {
		return nil, refusal.New("only a git repository can have submodules, and the project's root is none", "make it one first: "+w.GitInRoot("init"))
	}
	manifest, err := flatten.Workspace(ctx, w.Workspace, survey, flatten.Options{Format: formats.Gitmodules, Exact: true, Selection: selection})
	if err != nil {
		return nil, err
	}
	entries, omissions := gitmodules.Submodules(manifest.Entries)
	list, err := extendGitmodules(ctx, w.Workspace, entries)
	if err != nil {
		return nil, err
	}
	request := engine.Request{
		DryRun: dryRun, FilesOnly: true, Disown: true,
		Files: map[string][]byte{gitmodules.FileName: list, survey.Root.ConfigPath: nil, meta.SnapshotPath: nil},
	}
	if kept, err := keepsLocal(ctx, w.Workspace); err != nil {
		return nil, err
	} else if !kept {
		request.Files[meta.LocalPath], request.SaveEdits = nil, []string{meta.LocalPath}
	} else if w.ID == "" {
		omissions.Add(meta.Position{File: w.FromCwd(meta.LocalPath)}, "", "your overrides: the file stays, for you to read and delete")
	}
	if err := root.Restore(ctx, entries, survey.Root.Origin, &request, survey.Root.ConfigPath, meta.SnapshotPath); err != nil {
		return nil, err
	}
	result, err := w.Run(ctx, request)
	return &Restored{Commit: w.GitInRoot("commit"), Result: result, Submodules: entries, Omissions: slices.Concat(manifest.Omissions, omissions)}, err
}

// keepsLocal reports whether the local file holds more than a choice of subsets: overrides, or a subproject's marker.
func keepsLocal(ctx context.Context, w *workspace.Workspace) (bool, error) {
	local, err := w.EditFile(ctx, meta.LocalPath)
	if err != nil {
		return false, err
	}
	for _, section := range local.Sections() {
		if section.Kind == "workspace" || section.Kind == "import" {
			local.Remove(section)
		}
	}
	return len(bytes.TrimSpace(local.Bytes())) > 0, nil
}

// extendGitmodules returns the root's .gitmodules with the entries that it does not list yet.
func extendGitmodules(ctx context.Context, w *workspace.Workspace, entries []convert.Entry) ([]byte, error) {
	before, err := w.ReadFile(ctx, gitmodules.FileName)
	if err != nil {
		return nil, err
	}
	listed, err := gitmodules.Read(convert.File{Name: w.FromCwd(gitmodules.FileName), Data: before})
	if err != nil {
		return nil, err
	}
	var added []convert.Entry
	byName := lookup.First(listed.Entries, func(old convert.Entry) string { return old.Name })
	byPath := lookup.First(listed.Entries, func(old convert.Entry) string { return old.Path })
	for _, entry := range entries {
		old, isListed := byPath[entry.Path]
		if !isListed {
			old, isListed = byName[entry.Name]
		}
		if !isListed {
			added = append(added, entry)
		} else if old.Name != entry.Name || old.Path != entry.Path {
			return nil, &meta.Problem{At: old.At, Cause: "this submodule has the name or the path of the component " + entry.Name, Fix: "rename or remove it first"}
		}
	}
	data, _, err := gitmodules.Write(added)
	if len(before) > 0 && !bytes.HasSuffix(before, []byte("\n")) {
		before = append(before, '\n')
	}
	return append(append([]byte{}, before...), data...), err
}
