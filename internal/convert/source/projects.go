package source

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/meta"
)

// projects gets the repositories that a manifest imports from: west's projects, and those of repo's submanifests.
type projects struct {
	Request
	origins *origins
	// base is where relative URLs start, unless it is empty.
	base   string
	clones []*vcs.TempClone
	// opened spares a second reading the downloads.
	opened map[string]convert.Tree
}

func (p *projects) close() {
	for _, clone := range p.clones {
		_ = clone.Close()
	}
}

// open returns a project's files at its revision: from its clone in the workspace, or else from a temporary one.
func (p *projects) open(ctx context.Context, project convert.Entry) (convert.Tree, error) {
	if err := convert.Check(project); err != nil {
		return nil, err
	}
	from, err := p.source(ctx, project)
	if err != nil {
		return nil, err
	}
	tree := NewRevisionTree(ctx, project, nil, "")
	tree.onRead = func(name string) { p.origins.fetched[name] = from.URL }
	if known := p.opened[tree.label+from.URL]; known != nil {
		return known, nil
	}
	if tree.repo = p.cloneInWorkspace(ctx, project, from.URL); p.AtHand {
		if tree.revision = atHand(ctx, tree.repo, from, project.Pin); tree.revision == "" {
			return nil, nil
		}
		return tree, nil
	}
	if err := p.origins.check(ctx, project); err != nil {
		return nil, err
	}
	if tree.repo != nil {
		tree.revision, err = fetch(ctx, tree.repo, from, project.Pin)
	} else {
		tree.repo, tree.revision, err = p.clone(ctx, from, project.Pin)
	}
	if err != nil {
		return nil, CannotOpen(project, err)
	}
	p.opened[tree.label+from.URL] = tree
	return tree, nil
}

func (p *projects) source(ctx context.Context, project convert.Entry) (vcs.Source, error) {
	origin, _, err := p.originAt(ctx, p.Root)
	if err != nil {
		return vcs.Source{}, err
	}
	url, err := repourl.Resolve(cmp.Or(p.base, origin, p.Root), project.URL)
	if err != nil {
		return vcs.Source{}, convert.Problemf(project.URLAt, "%v", err)
	}
	return vcs.Source{URL: url, Branch: project.Branch, Depth: project.Depth}, nil
}

// CannotOpen words a failure to get the project that a manifest imports from.
func CannotOpen(project convert.Entry, err error) error {
	problem := &meta.Problem{At: project.At, Cause: "cannot read what " + project.Name + " imports: " + err.Error()}
	problem.Fix = vcs.Advice{
		vcs.Refused: vcs.CheckAccess(meta.Git, project.URL),
		vcs.Offline: vcs.GoOnline + ", or put a clone of that project at " + project.Path,
	}.For(err)
	if errors.Is(err, vcs.ErrUnknownRevision) {
		problem.Cause = "cannot read what " + project.Name + " imports: " + project.URL + " has no revision " + project.Target()
		problem.Fix = "see what it has: " + vcs.Probe(meta.Git, project.URL)
	}
	return problem
}

func (p *projects) cloneInWorkspace(ctx context.Context, project convert.Entry, url string) *git.Repository {
	repo, err := p.Git.At(filepath.Join(p.Root, project.Path))
	if err != nil {
		return nil
	}
	urls, _ := repo.RemoteURLs(ctx)
	if !slices.ContainsFunc(urls, func(known string) bool { return repourl.Same(known, url) }) {
		return nil
	}
	return repo
}

// fetch returns the pin or, with none, the branch's tip: offline, the last one seen.
func fetch(ctx context.Context, repo *git.Repository, from vcs.Source, pin vcs.Revision) (vcs.Revision, error) {
	if pin != "" {
		if revision := atHand(ctx, repo, from, pin); revision != "" {
			return revision, nil
		}
	}
	revision, err := repo.Fetch(ctx, from, string(pin))
	if vcs.FailedAs(err, vcs.Offline) {
		if last := atHand(ctx, repo, from, pin); last != "" {
			return last, nil
		}
	}
	return revision, err
}

// atHand returns the pin or, with none, the last tip seen. It is "" if repo is nil or lacks that.
func atHand(ctx context.Context, repo *git.Repository, from vcs.Source, pin vcs.Revision) vcs.Revision {
	if repo == nil {
		return ""
	}
	if pin == "" {
		if last, err := repo.Tip(ctx, from); err == nil {
			return last
		}
	}
	// west fetches into a ref of its own, and keeps no others.
	revision, err := repo.Resolve(ctx, cmp.Or(string(pin), convert.BranchPrefix+vcs.WestBookmark))
	if err != nil {
		return ""
	}
	return revision
}

// clone goes through the cache, so that the checkout which follows downloads nothing twice.
func (p *projects) clone(ctx context.Context, from vcs.Source, pin vcs.Revision) (*git.Repository, vcs.Revision, error) {
	clone, err := p.Git.CloneTemp(ctx, from, string(pin))
	if clone == nil {
		return nil, "", err
	}
	p.clones = append(p.clones, clone)
	repo, _ := git.From(clone.Repo)
	return repo, clone.Revision, err
}
