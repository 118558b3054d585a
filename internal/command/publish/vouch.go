package publish

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// VouchForTag is Check for the commit that a release is about to tag, which is checked out in repo. w is at
// the top of repo, and need not be a project. The components must be what the commit pins. Unless it is a dry
// run, the origin then gets the commit's own LFS files.
func VouchForTag(ctx context.Context, w *workspace.Workspace, repo *git.Repository, commit vcs.Revision, options Options) error {
	project, revision := w, commit
	if !workspace.IsProject(w.Dir) {
		// A project in a subdirectory is read from disk, which a clean tree makes the same.
		if inner, err := workspace.Open(ctx, w.Env, w.Cwd, false); err == nil && strings.HasPrefix(inner.Dir, w.Dir+string(filepath.Separator)) {
			project, revision = inner, ""
		}
	}
	if workspace.IsProject(project.Dir) {
		if err := checkReleased(ctx, project, revision, options.Selection); err != nil {
			return fmt.Errorf("nothing was released: %w", err)
		}
	}
	origin, err := repo.Origin(ctx)
	if err != nil {
		return err
	}
	if err := requireSubmitted(ctx, w, repo, origin, commit); err != nil {
		return fmt.Errorf("nothing was released: %w", err)
	}
	p := &publisher{pinAsker: pinAsker{w: w}, Options: options}
	return p.supplyLFS(ctx, ".", repo, origin, commit)
}

func checkReleased(ctx context.Context, w *workspace.Workspace, commit vcs.Revision, selection workspace.Selection) error {
	p, err := loadPublisher(ctx, w, Options{Selection: selection})
	if err != nil {
		return err
	}
	defer p.revisions.Close()
	if err := p.requireClean(ctx); err != nil {
		return err
	}
	return p.requirePins(ctx, nil, w.Repo, commit)
}

// VouchForComponent is Check for a commit that a branch of a component is about to get. Unless it is a dry
// run, the component's remote then gets the commit's own LFS files.
func VouchForComponent(ctx context.Context, w *workspace.Workspace, c *workspace.Component, commit vcs.Revision, options Options) error {
	p, err := loadPublisher(ctx, w, options)
	if err != nil {
		return err
	}
	defer p.revisions.Close()
	if _, err := p.pushURL(ctx, c); err != nil {
		return err
	}
	if c.Review().IsRequired {
		return refusePastReview()
	}
	if err := p.requirePins(ctx, c, c.Repo, commit); err != nil {
		return err
	}
	return p.supplyLFS(ctx, c.Path, c.Repo, c.Source.URL, commit)
}

// VouchForRoot is VouchForComponent for a branch of the root at url. The root need not be a project.
func VouchForRoot(ctx context.Context, w *workspace.Workspace, url string, commit vcs.Revision, options Options) error {
	survey, err := w.LoadOrPlain(ctx, options.Selection)
	if err != nil {
		return err
	}
	p := newPublisher(ctx, w, survey, options)
	defer p.revisions.Close()
	if p.isRootUnderReview() {
		return refusePastReview()
	}
	if err := p.requirePins(ctx, nil, w.Repo, commit); err != nil {
		return err
	}
	return p.supplyLFS(ctx, w.RepoPath, w.Repo, url, commit)
}

// requirePins asks about every pin, selected here or not: a release is for everyone.
func (p *publisher) requirePins(ctx context.Context, owner *workspace.Component, repo vcs.Repository, commit vcs.Revision) error {
	p.askSkipped = true
	if err := p.askAbout(ctx, owner, repo, commit, nil); err != nil {
		return err
	}
	return p.refuseUnpublished(ctx)
}

// requireClean refuses components that hold anything but their pins, since a release would not be what was
// built and tested here.
func (p *publisher) requireClean(ctx context.Context) error {
	statuses, err := p.survey.Status(ctx, p.survey.Components)
	if err != nil {
		return err
	}
	var reasons []refusal.Reason
	for _, status := range statuses {
		if status.Repo == nil || status.Config.Personal || !status.InUse(p.Selection) {
			continue
		}
		if err := p.whyNotClean(status); err != nil {
			reasons = append(reasons, refusal.Because(status.Path, err))
		}
	}
	if len(reasons) == 0 {
		return nil
	}
	return &refusal.Error{Summary: "the tag would not hold what is in " + refusal.Count(len(reasons), "component"), Reasons: reasons}
}

func (p *publisher) whyNotClean(status *workspace.Status) error {
	word := p.w.PathWord(status.Path)
	var paths []string
	for _, change := range status.Changes {
		paths = append(paths, change.Path)
	}
	isOffPin := status.Pin != "" && status.At.Revision != status.Pin && status.WantedBy != workspace.ByConfig
	switch {
	case status.Underway != "":
		return refusal.New(vcs.SayUnderway(status.Underway), vcs.FinishOrGiveUp(status.Repo.Kind(), p.w.FromCwd(status.Path)))
	case len(paths) > 0:
		return refusal.New("it is not clean: "+refusal.List(paths), "commit, "+vcs.SetAside(status.Repo.Kind())+" or ignore that, then run the command again")
	case isOffPin && status.WantedBy == workspace.ByLocal:
		return refusal.New("your override keeps it off its pin", "drop that: git scmproj override --unset "+word+" && git scmproj checkout "+word)
	case isOffPin, status.State != workspace.StateOK && status.State != workspace.StateSkipped:
		return refusal.New("it is not at its pin", "go there: git scmproj checkout "+word+"\nor pin where it is: git scmproj commit -m MESSAGE "+word+" && git scmproj publish")
	}
	return nil
}
