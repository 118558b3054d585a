package workspace

import (
	"context"
	"errors"
	"io/fs"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// PinsAt returns the pins that a revision of a project has, for comparing with others. Gitlinks stand for a
// missing snapshot. A broken snapshot has no pins here; a Reader, whose pins are acted on, refuses it.
func PinsAt(ctx context.Context, repo vcs.Repository, revision vcs.Revision) (snapshot.Pins, error) {
	if revision == "" {
		return nil, nil
	}
	data, err := repo.ReadFile(ctx, revision, meta.SnapshotPath)
	if errors.Is(err, fs.ErrNotExist) {
		return gitlinksAt(ctx, repo, revision)
	}
	pins, _ := snapshot.Parse(meta.SnapshotPath, data)
	return pins, err
}

func gitlinksAt(ctx context.Context, repo vcs.Repository, revision vcs.Revision) (snapshot.Pins, error) {
	superproject := vcs.SuperprojectOf(repo)
	if superproject == nil {
		return nil, nil
	}
	links, err := superproject.Gitlinks(ctx, revision)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return vcs.PinsOf(links), err
}

// CommittedPins returns the pins of the revision that the project's repository has checked out.
func (p *Project) CommittedPins(ctx context.Context) (snapshot.Pins, error) {
	if p.Repo == nil {
		return nil, nil
	}
	at, err := p.Repo.Position(ctx)
	if at.Revision == "" {
		return nil, err
	}
	return p.Store.At(ctx, p, at.Revision)
}

// WhyFixed says why the component's pin cannot be recorded, or is nil. See PinStore.
func (c *Component) WhyFixed() error {
	if c.Project.Store == nil {
		return nil
	}
	return c.Project.Store.WhyFixed(c.Name)
}

// Floats reports whether the component's manifest gives it a branch or a tag, and no commit id. No commit of the root
// then records work in it.
func (c *Component) Floats() bool {
	return c.WantedBy != ByLocal && c.Project.Store != nil && c.Project.Store.Floats(c.Name)
}
