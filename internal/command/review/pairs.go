package review

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/patchfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// A side is one repository at one end of a span.
type side struct {
	// component is nil for the root.
	component *workspace.Component
	path      string
	repo      vcs.Repository
	revision  vcs.Revision
	// onDisk is set for the tree as it is; revision is then its HEAD.
	onDisk  bool
	project *workspace.Project
}

// A pair is one repository at both ends. It has no side where the project does not list it.
type pair struct {
	from, to *side
	err      error
}

func (p *pair) either() *side { return cmp.Or(p.to, p.from) }

type pairer struct {
	w         *workspace.Workspace
	revisions *workspace.RevisionReader
	selection workspace.Selection
	// pinsOnDisk takes the old side of each subproject from its files as they are.
	pinsOnDisk bool
}

// pairs lists, in path order, the repositories that may differ over a span. It starts no process for one
// that has the same revision at both ends.
func pairs(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, revisions *workspace.RevisionReader, selection workspace.Selection, span Span) ([]*pair, error) {
	p := &pairer{w: w, revisions: revisions, selection: selection, pinsOnDisk: span.From == ""}
	root, err := p.rootPair(ctx, survey, span)
	if err != nil {
		return nil, err
	}
	var all []*pair
	if w.Repo != nil {
		all = append(all, root)
	}
	var reasons []refusal.Reason
	for level := p.inner(root); len(level) > 0; {
		var next []*pair
		for i, differs := range parallel.Map(w.NetworkJobs(), level, func(each *pair) bool { return p.locate(ctx, each) }) {
			if each := level[i]; each.err != nil {
				reasons = append(reasons, refusal.Because(each.either().path, each.err))
			} else if differs {
				all, next = append(all, each), append(next, p.inner(each)...)
			}
		}
		level = next
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: refusal.Count(len(reasons), "component") + " cannot be compared", Reasons: reasons}
	}
	slices.SortStableFunc(all, func(a, b *pair) int { return relpath.Compare(prefixOf(a.either().path), prefixOf(b.either().path)) })
	return all, nil
}

// prefixOf returns what goes before the paths of a repository.
func prefixOf(path string) string {
	if path == "." {
		return ""
	}
	return path + "/"
}

func (p *pairer) rootPair(ctx context.Context, survey *workspace.Survey, span Span) (*pair, error) {
	var at vcs.Position
	var err error
	if p.w.Repo != nil {
		if at, err = p.w.Repo.Position(ctx); err != nil {
			return nil, err
		}
	}
	sides := []*side{{revision: span.From}, {revision: span.To, onDisk: span.To == ""}}
	for _, s := range sides {
		if s.path, s.repo = p.w.RepoPath, p.w.Repo; s.revision == "" {
			s.revision, s.project = at.Revision, survey.Root
		} else if s.project, err = p.revisions.Project(ctx, nil, s.repo, s.revision); err != nil {
			return nil, err
		}
	}
	return &pair{from: sides[0], to: sides[1]}, nil
}

// inner pairs up the components of a project's two sides.
func (p *pairer) inner(outer *pair) []*pair {
	byID := map[workspace.ID]*pair{}
	var level []*pair
	for _, end := range []*side{outer.from, outer.to} {
		if end == nil || end.project == nil {
			continue
		}
		for _, c := range end.project.Components {
			if c.Config.Personal {
				continue
			}
			if byID[c.ID] == nil {
				byID[c.ID] = &pair{}
				level = append(level, byID[c.ID])
			}
			if s := (&side{component: c, path: c.Path, onDisk: end.onDisk}); end == outer.from {
				byID[c.ID].from = s
			} else {
				byID[c.ID].to = s
			}
		}
	}
	return slices.DeleteFunc(level, func(each *pair) bool { return !each.either().component.InUse(p.selection) })
}

// locate finds the repository, revision and project of each side, and reports whether they may differ.
func (p *pairer) locate(ctx context.Context, each *pair) bool {
	from, to := each.from, each.to
	if to != nil && to.onDisk && to.component.Repo == nil {
		// A tree that is not checked out has not changed.
		to.onDisk = false
	}
	if from != nil && to != nil && !to.onDisk && from.path == to.path && from.spec() == to.spec() && samePatches(ctx, from.component, to.component) {
		return false
	}
	for _, s := range []*side{to, from} {
		if s != nil && each.err == nil {
			each.err = p.locateSide(ctx, s, to)
		}
	}
	return true
}

func samePatches(ctx context.Context, a, b *workspace.Component) bool {
	before, errBefore := a.PatchFiles(ctx)
	after, err := b.PatchFiles(ctx)
	return errBefore == nil && err == nil && patchfile.Digest(workspace.PatchesIn(before)) == patchfile.Digest(workspace.PatchesIn(after))
}

// spec is the revision that the shared files give a component.
func (s *side) spec() string {
	if s.component.WantedBy == workspace.ByLocal {
		return string(s.component.Pin)
	}
	return s.component.Wanted
}

// locateSide takes a component that nothing pins to be where its tree is, or else at the tip of its branch.
func (p *pairer) locateSide(ctx context.Context, s, to *side) (err error) {
	c, spec := s.component, s.spec()
	today := p.revisions.Today(c.ID)
	if (s.onDisk || spec == "") && today != nil && today.Repo != nil {
		at, err := today.Repo.Position(ctx)
		s.repo, s.revision, s.project = today.Repo, at.Revision, today.Sub
		return err
	}
	if to != nil && to.repo != nil && spec != "" {
		// One repository for both sides gives a diff, where two would give a removal and an addition.
		if revision, err := to.repo.Resolve(ctx, spec); err == nil {
			s.repo, s.revision = to.repo, revision
		}
	}
	if s.repo == nil {
		s.repo, s.revision, err = p.revisions.Find(ctx, c, spec)
	}
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return vcs.RefuseUnpublished(spec)
	}
	if err != nil {
		return err
	}
	if s.revision, err = c.WithPatches(ctx, s.repo, s.revision); err != nil {
		return err
	}
	if p.pinsOnDisk && c.Sub != nil {
		s.project = c.Sub
		return nil
	}
	s.project, err = p.revisions.Project(ctx, c, s.repo, s.revision)
	return err
}

// inOneRepository reports whether the two sides can be compared directly.
func (p *pair) inOneRepository() bool {
	return p.from != nil && p.to != nil && p.from.repo.Dir() == p.to.repo.Dir()
}
