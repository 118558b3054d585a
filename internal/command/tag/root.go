package tag

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/tagging"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// lookUp finds a commit of the root, which with no name is the one checked out.
func lookUp(ctx context.Context, w *workspace.Workspace, name string) (commit vcs.Revision, isHead bool, err error) {
	at, err := w.Repo.Position(ctx)
	if commit = at.Revision; err == nil && name != "" {
		commit, err = topics.LookUpInRoot(ctx, w, name)
	}
	if err == nil && commit == "" {
		err = refusal.New("the root has no commit yet", "make one: git scmproj commit -m MESSAGE")
	}
	return commit, commit == at.Revision, err
}

// targetsAt is Finder.Targets for a command that has not read the workspace yet.
func targetsAt(ctx context.Context, w *workspace.Workspace, selection workspace.Selection, commit vcs.Revision, fetches bool) ([]*tagging.Target, error) {
	// The pins on disk do not count, and may be in conflict.
	onDisk := selection
	onDisk.IgnorePins = true
	survey, err := w.Load(ctx, onDisk)
	if err != nil {
		return nil, err
	}
	revisions := survey.RevisionReader(selection)
	defer revisions.Close()
	if !fetches {
		revisions = revisions.WithoutDownloads()
	}
	return tagging.Finder{Workspace: w, Revisions: revisions, Fetches: fetches}.Targets(ctx, commit)
}
