package topics

import (
	"context"
	"path"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// A subdirectory reads the files of a project that lies at path in a repository.
type subdirectory struct {
	vcs.Repository
	path string
}

func (s subdirectory) Dir() string { return relpath.OnDisk(s.Repository.Dir(), s.path) }

func (s subdirectory) ReadFile(ctx context.Context, revision vcs.Revision, file string) ([]byte, error) {
	return s.Repository.ReadFile(ctx, revision, path.Join(s.path, file))
}

func (g *Guide) newListings() *workspace.Listings {
	survey := g.survey()
	if survey == nil {
		return nil
	}
	return survey.RevisionReader(g.options.Selection).Listings()
}

// listedAt returns a component as a revision of the root has it, or nil.
func (g *Guide) listedAt(ctx context.Context, revision vcs.Revision, id workspace.ID) *workspace.Component {
	listings, root := g.listings(), g.root()
	if listings == nil || root.repo == nil {
		return nil
	}
	return listings.At(ctx, root.id, subdirectory{root.repo, root.path}, revision, id)
}

func (g *Guide) pinAt(ctx context.Context, revision vcs.Revision, id workspace.ID) vcs.Revision {
	if c := g.listedAt(ctx, revision, id); c != nil {
		return c.Pin
	}
	return ""
}

// defaultTips returns the root's default branch as the user has it, and as its remote had it. Either may be "".
func (g *Guide) defaultTips(ctx context.Context) (local, remote vcs.Revision) {
	root := g.root()
	if root.repo == nil || root.mainline == "" {
		return "", ""
	}
	local, _ = root.repo.OwnBranch(ctx, root.mainline)
	remote, _ = root.repo.Tip(ctx, vcs.Source{Branch: root.mainline})
	return local, remote
}
