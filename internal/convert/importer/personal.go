package importer

import (
	"bytes"
	"context"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/reimport"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// proposeLocal keeps in the local file what the user has chosen in their workspace of west or repo.
func (i *importer) proposeLocal(ctx context.Context) error {
	personal := i.Source.Personal
	if personal == nil {
		return nil
	}
	local, err := i.w.EditFile(ctx, meta.LocalPath)
	if err != nil {
		return err
	}
	before := local.Bytes()
	after, err := reimport.MergeLocal(local, reimport.Personal{
		Source: i.Source.Name, Shared: i.Source.Entries, Entries: personal.Entries, Subsets: personal.Choices.Subsets(),
		Wants: func(entry convert.Entry) bool { return personal.Choices.Wants(personal.Manifest, entry) },
	}, i.Merge)
	if err != nil || bytes.Equal(before, after) {
		return err
	}
	if isVersioned, err := i.w.View(i.w.Dir, i.w.Repo).Brings(ctx, meta.LocalPath); err != nil {
		return err
	} else if isVersioned {
		return refusal.New(refusal.NothingChanged+i.w.FromCwd(meta.LocalPath)+" is versioned, so it cannot hold your own choices",
			"take it out of the repository first: "+vcs.UntrackCommand(meta.Git, i.w.FromCwd("."), meta.LocalPath))
	}
	if len(bytes.TrimSpace(after)) == 0 {
		after = nil
	}
	i.request.Files[meta.LocalPath], i.KeptPersonal = after, true
	return nil
}
