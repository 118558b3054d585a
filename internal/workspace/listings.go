package workspace

import (
	"context"
	"sync"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Listings reads components as other revisions of a project have them, each revision once. It fetches no commit.
type Listings struct {
	revisions *RevisionReader
	reading   sync.Mutex
	read      map[listingKey]map[ID]*Component
}

type listingKey struct {
	project  ID
	revision vcs.Revision
}

// Listings returns a reader that has read nothing yet.
func (rr *RevisionReader) Listings() *Listings {
	return &Listings{revisions: rr, read: map[listingKey]map[ID]*Component{}}
}

// At returns a component as a revision of the project in repo has it, through the subprojects that this pins. It
// returns nil if that lists no such component, or cannot be read here.
func (l *Listings) At(ctx context.Context, project ID, repo vcs.Repository, revision vcs.Revision, id ID) *Component {
	owner := l.revisions.Today(project)
	for key := (listingKey{project, revision}); key.revision != ""; {
		listed, next := l.listing(ctx, key, owner, repo), id
		for next != "" && listed[next] == nil {
			next = next.Parent()
		}
		if owner = listed[next]; owner == nil || next == id {
			return owner
		}
		today := l.revisions.Today(next)
		if today == nil || today.Repo == nil {
			return nil
		}
		key, repo = listingKey{next, owner.Pin}, today.Repo
	}
	return nil
}

func (l *Listings) listing(ctx context.Context, key listingKey, owner *Component, repo vcs.Repository) map[ID]*Component {
	l.reading.Lock()
	defer l.reading.Unlock()
	if l.read[key] == nil {
		l.read[key] = map[ID]*Component{}
		if project, _ := l.revisions.Project(ctx, owner, repo, key.revision); project != nil {
			l.read[key] = lookup.First(project.Components, func(c *Component) ID { return c.ID })
		}
	}
	return l.read[key]
}

// Today returns a component as the files on disk have it, or nil.
func (l *Listings) Today(id ID) *Component { return l.revisions.Today(id) }
