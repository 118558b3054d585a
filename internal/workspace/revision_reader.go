package workspace

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// A RevisionReader reads projects as their revisions hold them, the way a colleague would get them:
// with no overrides. It changes no tree, and takes no lock. Its methods may be called in parallel.
type RevisionReader struct {
	survey *Survey
	reader *Reader
	today  map[ID]*Component
	// treeDirs finds the trees of a component that is not in its place.
	treeDirs func(ID) []string

	borrowing sync.Mutex
	borrowed  []*vcs.TempClone
	// interrupted is the Done of the context in which they were cloned.
	interrupted <-chan struct{}
}

// RevisionReader returns a reader of earlier and later revisions. Close it after use.
func (s *Survey) RevisionReader(selection Selection) *RevisionReader {
	w := s.Workspace
	reader := w.NewReader(selection, nil)
	reader.Downloads = true
	return &RevisionReader{survey: s, reader: reader, today: s.ByID(), treeDirs: w.State.TreeDirs(w.Top, s.inventory)}
}

// WithoutDownloads makes Project go by what is in the workspace.
func (rr *RevisionReader) WithoutDownloads() *RevisionReader {
	rr.reader.Downloads = false
	return rr
}

// Close deletes the clones that were made only to be looked at.
func (rr *RevisionReader) Close() {
	parallel.Tidy(rr.interrupted, rr.borrowed)
}

// Today returns the component with this ID as the files on disk have it, or nil.
func (rr *RevisionReader) Today(id ID) *Component { return rr.today[id] }

// Project reads the project in a revision of repo, or returns nil if that holds none. owner is nil
// for the root. The components have no Repo and no Sub.
func (rr *RevisionReader) Project(ctx context.Context, owner *Component, repo vcs.Repository, revision vcs.Revision) (*Project, error) {
	r, root := rr.reader, rr.survey.Root
	project := r.newProject(owner, repo, vcs.Position{Revision: revision, Branch: root.Position.Branch})
	base := root.Origin
	if owner != nil {
		base, project.Position.Branch = owner.Source.URL, owner.Source.Branch
	}
	v := rr.reader.View(repo.Dir(), repo)
	if owner == nil && r.RepoPath != "." {
		v = r.RootView()
	}
	v.Revision, v.Committed = revision, true
	config, err := r.describe(ctx, project, v)
	if config == nil {
		return nil, err
	}
	chosen := &meta.Local{}
	if local := peekLocal(project.Dir); local != nil && !r.isImpersonal {
		chosen.Subsets, chosen.Alt = local.Subsets, local.Alt
	}
	if err := r.fillProject(ctx, project, v, config, chosen, []string{base}); err != nil {
		return nil, err
	}
	for _, c := range project.Components {
		if now := rr.today[c.ID]; now != nil && !r.isImpersonal {
			c.Skipped = !now.InUse(r.selection)
		}
	}
	return project, nil
}

// Repos returns what the workspace has of a component: its tree, or else the dropped and parked ones.
func (rr *RevisionReader) Repos(id ID) []vcs.Repository {
	if c := rr.today[id]; c != nil && c.Repo != nil {
		return []vcs.Repository{c.Repo}
	}
	var repos []vcs.Repository
	for _, dir := range rr.treeDirs(id) {
		if repo, _ := rr.reader.OpenRepo(dir); repo != nil {
			repos = append(repos, repo)
		}
	}
	return repos
}

// Find returns a repository of the component that has spec, and downloads it if none has. If the remote
// lacks it too, the error is vcs.ErrUnknownRevision.
func (rr *RevisionReader) Find(ctx context.Context, c *Component, spec string) (vcs.Repository, vcs.Revision, error) {
	repos := rr.Repos(c.ID)
	for _, repo := range repos {
		if revision, err := repo.Resolve(ctx, spec); !errors.Is(err, vcs.ErrUnknownRevision) {
			return repo, revision, err
		}
	}
	if now := rr.today[c.ID]; now != nil && now.Config.URL != now.Config.SharedURL {
		c = now
	}
	kind := rr.reader.Systems.For(c.Config.VCS, c.Source.URL).Kind()
	repos = slices.DeleteFunc(repos, func(repo vcs.Repository) bool { return repo.Kind() != kind })
	if len(repos) == 0 {
		repo, err := rr.Borrow(ctx, c)
		if err != nil {
			return nil, "", err
		}
		repos = append(repos, repo)
	}
	if err := rr.reader.CheckURL(ctx, c); err != nil {
		return nil, "", err
	}
	revision, err := repos[0].Fetch(ctx, c.Source, spec)
	return repos[0], revision, err
}

// Borrow clones a component outside the workspace, until Close. Its tree is of no use.
func (rr *RevisionReader) Borrow(ctx context.Context, c *Component) (vcs.Repository, error) {
	if err := rr.reader.CheckURL(ctx, c); err != nil {
		return nil, err
	}
	clone, err := rr.reader.Systems.For(c.Config.VCS, c.Source.URL).CloneTemp(ctx, c.Source, "")
	if clone == nil {
		return nil, err
	}
	rr.deleteOnClose(ctx, clone)
	// The followed branch may be gone while the revisions of interest are not.
	if err != nil && !errors.Is(err, vcs.ErrUnknownRevision) {
		return nil, err
	}
	return clone.Repo, nil
}

func (rr *RevisionReader) deleteOnClose(ctx context.Context, clone *vcs.TempClone) {
	rr.borrowing.Lock()
	defer rr.borrowing.Unlock()
	rr.borrowed, rr.interrupted = append(rr.borrowed, clone), ctx.Done()
}
