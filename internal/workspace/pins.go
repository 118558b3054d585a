package workspace

import (
	"context"
	"errors"
	"io/fs"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// PinsAt returns the pins that a revision of a project has, for comparing with others. A missing or
// broken snapshot has none, where a Reader, whose pins are acted on, would refuse a broken one.
func PinsAt(ctx context.Context, repo vcs.Repository, revision vcs.Revision) (snapshot.Pins, error) {
	if revision == "" {
		return nil, nil
	}
	data, err := repo.ReadFile(ctx, revision, meta.SnapshotPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	pins, _ := snapshot.Parse(meta.SnapshotPath, data)
	return pins, err
}

// CommittedPins is PinsAt for the revision that is checked out.
func CommittedPins(ctx context.Context, repo vcs.Repository) (snapshot.Pins, error) {
	at, err := repo.Position(ctx)
	if at.Revision == "" {
		return nil, err
	}
	return PinsAt(ctx, repo, at.Revision)
}
