package source

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// projects gets the repositories that a manifest imports from: west's projects, and those of repo's submanifests.
type projects struct {
	Request
	origins *origins
	// base is where relative URLs start, unless it is empty.
	base   string
	clones TempClones
	// opened spares a second reading the downloads.
	opened map[string]convert.Tree
}

// open returns a project's files at its revision: from its clone in the workspace, or else from a temporary one.
func (p *projects) open(ctx context.Context, project convert.Entry) (convert.Tree, error) {
	origin, _, err := p.originAt(ctx, p.Root)
	if err != nil {
		return nil, err
	}
	from, err := RemoteOf(project, cmp.Or(p.base, origin, p.Root))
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
		tree.repo, tree.revision, err = p.clones.Clone(ctx, p.Git, from, project.Pin)
	}
	if err != nil {
		return nil, CannotOpen(project, err)
	}
	p.opened[tree.label+from.URL] = tree
	return tree, nil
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
