package workspace

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// Contents is all that a revision of the root stands for, the same on every machine.
type Contents struct {
	// Root is nil if the revision holds no project.
	Root *Project
	// Components are in path order, with those of subprojects.
	Components []*Pinned

	revision  vcs.Revision
	revisions *RevisionReader
	isToKeep  bool
}

// A Pinned is a component at the commit that a revision of the root gives it.
type Pinned struct {
	*Component
	// Holder has both commits. It is a temporary clone if the workspace lacks the component.
	Holder vcs.Repository
	// Commit is the one that its remote has, and Patched is that with the carried patches on top.
	Commit, Patched vcs.Revision
	// Inner is nil unless it is a subproject there.
	Inner *Project
}

// Floats reports whether the files give it no revision, so that Commit is only the tip of its branch today.
func (p *Pinned) Floats() bool { return p.Wanted == "" }

// ContentsAt downloads what is not here. Only selection says which components count, and no local file. Close the result after use.
func (s *Survey) ContentsAt(ctx context.Context, selection Selection, revision vcs.Revision) (*Contents, error) {
	return (&Contents{revision: revision, revisions: s.RevisionReader(selection)}).read(ctx)
}

// ContentsToKeep is ContentsAt for a copy that is made to outlive the remotes. It adds the components that the
// workspace has checked out.
func (s *Survey) ContentsToKeep(ctx context.Context, selection Selection, revision vcs.Revision) (*Contents, error) {
	return (&Contents{revision: revision, revisions: s.RevisionReader(selection), isToKeep: true}).read(ctx)
}

func (c *Contents) read(ctx context.Context) (_ *Contents, err error) {
	w, revision := c.revisions.survey.Workspace, c.revision
	c.revisions.reader.isImpersonal = true
	if c.Root, err = c.revisions.Project(ctx, nil, w.Repo, revision); err != nil {
		return nil, err
	}
	var reasons []refusal.Reason
	for level := c.pinnedIn(c.Root); len(level) > 0 && len(reasons) == 0; {
		var next []*Pinned
		for i, err := range AskRemotes(ctx, w, level, func(p *Pinned) string { return p.Path }, func(p *Pinned) error { return c.find(ctx, p) }) {
			if err != nil {
				reasons = append(reasons, refusal.Because(level[i].Path, err))
			}
			next = append(next, c.pinnedIn(level[i].Inner)...)
		}
		c.Components, level = append(c.Components, level...), next
	}
	if err = context.Cause(ctx); err == nil && len(reasons) > 0 {
		err = &refusal.Error{Summary: refusal.Count(len(reasons), "component") + " of " + revision.Short() + " cannot be read", Reasons: reasons}
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	slices.SortStableFunc(c.Components, func(a, b *Pinned) int { return relpath.Compare(a.Path, b.Path) })
	return c, nil
}

// Close deletes the temporary clones.
func (c *Contents) Close() { c.revisions.Close() }

func (c *Contents) pinnedIn(project *Project) (pinned []*Pinned) {
	if project == nil {
		return nil
	}
	for _, component := range project.Components {
		now := c.revisions.Today(component.ID)
		if !component.Skipped || c.isToKeep && !component.Config.Skip && now != nil && now.Repo != nil && now.InUse(c.revisions.reader.selection) {
			pinned = append(pinned, &Pinned{Component: component})
		}
	}
	return pinned
}

func (c *Contents) find(ctx context.Context, p *Pinned) (err error) {
	if err := p.CheckResolved(); err != nil {
		return err
	}
	p.Holder, p.Commit, err = c.revisions.Find(ctx, p.Component, p.Wanted)
	if _, isUnreached := errors.AsType[*vcs.NetworkError](err); isUnreached && p.Floats() && p.Holder != nil {
		if tip, tipErr := p.Holder.Tip(ctx, p.Source); tipErr == nil {
			if !c.isToKeep {
				c.revisions.survey.Workspace.Warn(p.Path + ": its remote does not answer, so its branch is taken as it was last fetched")
			}
			p.Commit, err = tip, nil
		}
	}
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return vcs.RefuseUnpublished(p.Wanted)
	}
	if err == nil {
		p.Patched, err = p.WithPatches(ctx, p.Holder, p.Commit)
	}
	if err == nil {
		p.Inner, err = c.revisions.Project(ctx, p.Component, p.Holder, p.Patched)
	}
	return err
}

// NamedTag returns the tag by which the project's files name the component's commit, or "". Other tags on that
// commit come and go, and differ between clones.
func (p *Pinned) NamedTag(ctx context.Context) string {
	repo, hasTags := p.Holder.(interface {
		TagTarget(ctx context.Context, name string) (vcs.Revision, error)
	})
	for _, name := range []string{p.Config.Revision, p.NamedBranch()} {
		if name = strings.TrimPrefix(strings.TrimPrefix(name, "refs/"), "tags/"); name != "" && hasTags {
			if target, _ := repo.TagTarget(ctx, name); target == p.Commit {
				return name
			}
		}
	}
	return ""
}

// WarnOfUnpinned names the components that follow a branch, and so may be at another commit next time.
func (c *Contents) WarnOfUnpinned(ctx context.Context) (paths []string) {
	for _, p := range c.Components {
		if p.Floats() || p.Holder.Kind() == meta.Git && !strings.HasPrefix(string(p.Commit), strings.ToLower(p.Wanted)) && p.NamedTag(ctx) == "" {
			paths = append(paths, p.Path)
		}
	}
	if len(paths) > 0 {
		c.revisions.survey.Workspace.Warn(c.revision.Short() + " gives only a branch for " + refusal.List(paths) + ", so the result may differ next time\n" +
			"to fix it for good, commit a pin and take out any revision key that names a branch")
	}
	return paths
}
