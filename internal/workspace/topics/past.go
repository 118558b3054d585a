package topics

import (
	"context"
	"path"
	"sync"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// A past reads components as other revisions of the root have them. It fetches nothing.
type past struct {
	revisions *workspace.RevisionReader
	reading   sync.Mutex
	projects  map[projectKey]listing
}

// A listing holds the components of one project.
type listing map[workspace.ID]*workspace.Component

type projectKey struct {
	id       workspace.ID
	revision vcs.Revision
}

// A subdirectory reads the files of a project that lies at path in a repository.
type subdirectory struct {
	vcs.Repository
	path string
}

func (s subdirectory) Dir() string { return relpath.OnDisk(s.Repository.Dir(), s.path) }

func (s subdirectory) ReadFile(ctx context.Context, revision vcs.Revision, file string) ([]byte, error) {
	return s.Repository.ReadFile(ctx, revision, path.Join(s.path, file))
}

func (g *Guide) newPast() *past {
	survey := g.survey()
	if survey == nil {
		return nil
	}
	return &past{revisions: survey.RevisionReader(g.options.Selection), projects: map[projectKey]listing{}}
}

// listedAt returns a component as a revision of the root has it, through the subprojects that this pins. It
// returns nil if that lists no such component, or cannot be read here.
func (g *Guide) listedAt(ctx context.Context, revision vcs.Revision, id workspace.ID) *workspace.Component {
	p, root := g.past(), g.root()
	if p == nil || root.repo == nil {
		return nil
	}
	owner, repo := p.revisions.Today(root.id), vcs.Repository(subdirectory{root.repo, root.path})
	for key := (projectKey{root.id, revision}); key.revision != ""; {
		project := p.project(ctx, key, owner, repo)
		listed := id
		for listed != "" && project[listed] == nil {
			listed = listed.Parent()
		}
		if owner = project[listed]; owner == nil || owner.ID == id {
			return owner
		}
		today := p.revisions.Today(owner.ID)
		if today == nil || today.Repo == nil {
			return nil
		}
		key, repo = projectKey{owner.ID, owner.Pin}, today.Repo
	}
	return nil
}

func (g *Guide) pinAt(ctx context.Context, revision vcs.Revision, id workspace.ID) vcs.Revision {
	if c := g.listedAt(ctx, revision, id); c != nil {
		return c.Pin
	}
	return ""
}

func (p *past) project(ctx context.Context, key projectKey, owner *workspace.Component, repo vcs.Repository) listing {
	p.reading.Lock()
	defer p.reading.Unlock()
	listed, isRead := p.projects[key]
	if !isRead {
		if project, _ := p.revisions.Project(ctx, owner, repo, key.revision); project != nil {
			listed = lookup.First(project.Components, func(c *workspace.Component) workspace.ID { return c.ID })
		}
		p.projects[key] = listed
	}
	return listed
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
