package exporter

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/flatten"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// ToManifest returns the workspace as another tool's manifest, and what that cannot say.
func ToManifest(ctx context.Context, w *workspace.Workspace, options flatten.Options) ([]byte, convert.Omissions, error) {
	survey, err := w.Load(ctx, options.Selection)
	if err != nil {
		return nil, nil, err
	}
	options.Exact = options.Exact && options.Format != formats.Gitmodules
	manifest, err := flatten.Workspace(ctx, w, survey, options)
	if err != nil {
		return nil, nil, err
	}
	for i, entry := range manifest.Entries {
		if manifest.Entries[i].URL = repourl.WithoutSecret(entry.URL); manifest.Entries[i].URL != entry.URL {
			manifest.Omissions.Add(entry.At, entry.Name, "the password in the URL: keep it in a credential helper")
		}
	}
	data, omissions, err := options.Format.Write(manifest)
	if options.Format == formats.Gitmodules && len(manifest.Entries) > 0 {
		omissions.Add(meta.Position{File: w.FromCwd(meta.SnapshotPath)}, "", "the pins: .gitmodules cannot hold them; to stage them as gitlinks, add --apply")
	}
	return data, slices.Concat(manifest.Omissions, omissions), err
}
