package gerrit

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/meta"
)

type downloader struct {
	w         *workspace.Workspace
	survey    *workspace.Survey
	revisions *workspace.RevisionReader
}

// Checkout puts the component that word names, or for "." the root, at a change. The components below go to its pins.
func Checkout(ctx context.Context, w *engine.Writer, word string, change Change, request engine.Request) (*engine.Result, error) {
	survey, err := w.Load(ctx, request.Selection)
	if err != nil {
		return nil, err
	}
	// Inside a component, "." is that one.
	c, err := survey.Find(word)
	if err != nil && word != "." {
		return nil, err
	}
	d := downloader{w: w.Workspace, survey: survey, revisions: survey.RevisionReader(request.Selection)}
	defer d.revisions.Close()
	tip, err := d.download(ctx, c, change)
	if err != nil {
		return nil, err
	}
	if request.AsksRemotes = true; c == nil {
		request.Root = &vcs.Goal{Revision: tip, Detach: true}
	} else {
		// The change is not the project's choice, so a commit pins it only if the user names the component.
		targets := map[workspace.ID]engine.Target{c.ID: {Revision: string(tip), Personal: true, Override: true}}
		request.Only, request.Target = []workspace.ID{c.ID}, func(c *workspace.Component) engine.Target { return targets[c.ID] }
	}
	// A component that the change adds has no repository to download into until now.
	usual := w.Elsewhere
	defer func() { w.Elsewhere = usual }()
	w.Elsewhere = func(ctx context.Context, w *workspace.Workspace, c *workspace.Component, repo vcs.Repository, id vcs.Revision) bool {
		return d.downloadPin(ctx, c, repo, id) || usual != nil && usual(ctx, w, c, repo, id)
	}
	return w.Run(ctx, request)
}

// download gets a change of c, which is nil for the root, and what that pins.
func (d downloader) download(ctx context.Context, c *workspace.Component, change Change) (vcs.Revision, error) {
	tree, path, word := d.w.Repo, d.w.RepoPath, "."
	if c != nil {
		if tree, path, word = c.Repo, c.Path, d.w.PathWord(c.Path); tree == nil {
			return "", refusal.New(c.Name+" is not checked out", "get it first: git scmproj checkout "+word)
		}
	}
	repo, isGit := git.From(tree)
	if !isGit {
		return "", refusal.New(d.w.FromCwd(path)+" is no git repository, so Gerrit has no change of it", "name a component that is one; to see them: git scmproj list")
	}
	from, err := d.sourceOf(ctx, c, repo)
	if err != nil {
		return "", err
	}
	tip, err := from.download(ctx, change, word)
	if err == nil {
		err = d.downloadBelow(ctx, c, repo, tip)
	}
	return tip, err
}

func (d downloader) sourceOf(ctx context.Context, c *workspace.Component, repo *git.Repository) (source, error) {
	var review meta.Review
	url, err := repo.Origin(ctx)
	if c == nil {
		review, c = topics.New(ctx, d.w, topics.Options{}).OwnReview(d.survey.Root)
	} else {
		review, url, err = c.Review(), c.Source.URL, d.w.CheckURL(ctx, c)
	}
	if err == nil && url == "" {
		err = refusal.New("the root has no remote", "give it one: "+d.w.GitInRoot("remote add origin URL"))
	}
	if err != nil {
		return source{}, err
	}
	gerrit, err := d.w.ReviewURL(ctx, d.survey.Root, c, review, url)
	return source{repo: repo, urls: slices.Compact([]string{cmp.Or(gerrit, url), url})}, err
}

// downloadBelow gets the pins of a commit that the components here lack. The engine would take them for published,
// and it reports those that are nowhere.
func (d downloader) downloadBelow(ctx context.Context, owner *workspace.Component, repo *git.Repository, commit vcs.Revision) error {
	// With its branch up to date, the commits that a change is built on do not pass for the user's.
	from := vcs.Source{}
	if owner != nil {
		from = owner.Source
	}
	if _, err := repo.Fetch(ctx, from, ""); err != nil && !errors.Is(err, vcs.ErrUnknownRevision) {
		return err
	}
	project, err := d.revisions.Project(ctx, owner, repo, commit)
	if project == nil {
		return err
	}
	for _, c := range project.Components {
		today := d.revisions.Today(c.ID)
		if today == nil || c.Skipped || c.Pin == "" {
			continue
		}
		inner, isGit := git.From(today.Repo)
		if !isGit {
			continue
		}
		if _, err := inner.Resolve(ctx, string(c.Pin)); err == nil || !d.downloadPin(ctx, today, inner, c.Pin) {
			continue
		}
		if err := d.downloadBelow(ctx, today, inner, c.Pin); err != nil {
			return err
		}
	}
	return nil
}

func (d downloader) downloadPin(ctx context.Context, c *workspace.Component, tree vcs.Repository, pin vcs.Revision) bool {
	repo, isGit := git.From(tree)
	if !isGit || !pin.IsGit() {
		return false
	}
	from, err := d.sourceOf(ctx, c, repo)
	return err == nil && from.downloadCommit(ctx, pin)
}
