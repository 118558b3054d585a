package workspace

import (
	"cmp"
	"context"
	"errors"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
	"github.com/scmproj/git-scmproj/meta"
)

// A Part is one repository of the Contents: the root, a component, or a submodule that is no component.
type Part struct {
	// Path starts at the root. URL is never relative.
	Path, URL string
	// Commit has a component's carried patches. Holder has that commit, and may be a temporary clone.
	Commit vcs.Revision
	Holder vcs.Repository
	// Parent is set for a submodule.
	Parent *Part

	wanted meta.Submodules
	// project is nil unless the repository holds one.
	project *Project
}

// Part returns the Part of a component or, for nil, of the root.
func (c *Contents) Part(p *Pinned) *Part {
	if p != nil {
		return &Part{Path: p.Path, URL: p.Source.URL, Commit: p.Patched, Holder: p.Holder, wanted: p.Source.Submodules, project: p.Inner}
	}
	s := c.revisions.survey
	return &Part{Path: s.Workspace.RepoPath, URL: s.Root.Origin, Commit: c.revision, Holder: s.Workspace.Repo, project: c.Root}
}

// Submodules lists the submodules of a component or, for nil, of the root, at any depth and outer ones first. It
// downloads what is not here.
func (c *Contents) Submodules(ctx context.Context, p *Pinned) ([]*Part, error) {
	parts := []*Part{c.Part(p)}
	for i := 0; i < len(parts); i++ {
		inner, err := c.SubmodulesIn(ctx, parts[i], func(string) bool { return true })
		if err != nil {
			return nil, err
		}
		parts = append(parts, inner...)
	}
	return parts[1:], nil
}

// SubmodulesIn is Submodules for one level, and for the paths from the root that isWanted.
func (c *Contents) SubmodulesIn(ctx context.Context, outer *Part, isWanted func(path string) bool) ([]*Part, error) {
	nester, canNest := outer.Holder.(vcs.Nester)
	if !canNest || outer.wanted.None {
		return nil, nil
	}
	nested, err := nester.NestedAt(ctx, outer.Commit)
	if err != nil {
		return nil, &refusal.Error{Summary: "the submodules cannot be listed", Reasons: []refusal.Reason{refusal.Because(outer.Path, err)}}
	}
	place := func(n vcs.Nested) string { return path.Join(outer.Path, n.Path) }
	nested = slices.DeleteFunc(nested, func(n vcs.Nested) bool {
		return len(outer.wanted.Only) > 0 && !slices.Contains(outer.wanted.Only, n.Path) || !isWanted(place(n)) ||
			outer.project != nil && len(componentsAt(outer.project.Components, place(n))) > 0
	})
	type outcome struct {
		part *Part
		err  error
	}
	var parts []*Part
	var reasons []refusal.Reason
	for _, found := range AskRemotes(ctx, c.revisions.survey.Workspace, nested, place, func(n vcs.Nested) outcome {
		part := &Part{Path: place(n), Commit: n.Commit, Holder: nester.HolderOf(ctx, n), Parent: outer}
		return outcome{part, c.findSubmodule(ctx, part, n.URL)}
	}) {
		parts = append(parts, found.part)
		if found.err != nil {
			reasons = append(reasons, refusal.Because(found.part.Path, found.err))
		}
	}
	if err = context.Cause(ctx); err == nil && len(reasons) > 0 {
		err = &refusal.Error{Summary: refusal.Count(len(reasons), "submodule") + " of " + c.revision.Short() + " cannot be read", Reasons: reasons}
	}
	return parts, err
}

// findSubmodule fills in the URL, and the Holder if there is none.
func (c *Contents) findSubmodule(ctx context.Context, part *Part, listedURL string) (err error) {
	w := c.revisions.survey.Workspace
	if listedURL == "" {
		return errors.New(".gitmodules gives it no url")
	}
	if part.URL, err = repourl.Resolve(part.Parent.URL, listedURL); err != nil {
		return err
	}
	if err := cmp.Or(vet.URL(listedURL), vet.URL(part.URL)); err != nil {
		return err
	}
	part.URL = repourl.From(w.Dir, part.URL)
	if part.Holder != nil {
		return nil
	}
	if err := trust.Check(ctx, w.Setting, trust.Mention{URL: part.URL, Origin: part.Parent.URL}, advice.Again); err != nil {
		return err
	}
	clone, err := w.Systems.For(meta.Git, part.URL).CloneTemp(ctx, vcs.Source{URL: part.URL}, string(part.Commit))
	if clone != nil {
		c.revisions.deleteOnClose(ctx, clone)
		part.Holder = clone.Repo
	}
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return refusal.New(part.URL+" does not have "+part.Commit.Short(), "it was likely never pushed; ask its author for that")
	}
	return err
}
