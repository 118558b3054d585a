package review

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A piece is one repository's part of a patch.
type piece struct {
	repo vcs.Repository
	vcs.Difference
	patch []byte
}

// A Comparison is what Diff shows.
type Comparison struct {
	Span
	// Paths, unless empty, limits it to these files and directories, from the current directory.
	Paths []string
	// Binary includes the content of the binary files that differ.
	Binary bool
}

// Diff returns one patch over the workspace, with paths from the root.
func Diff(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, selection workspace.Selection, c Comparison) ([]byte, error) {
	only, err := newLimits(w, c.Paths)
	if err != nil {
		return nil, err
	}
	revisions := survey.RevisionReader(selection)
	defer revisions.Close()
	all, err := pairs(ctx, w, survey, revisions, selection, c.Span)
	if err != nil {
		return nil, err
	}
	// Removals come first, as something else may take their place.
	var removals, others []*piece
	for _, each := range all {
		from, to := each.from, each.to
		if each.inOneRepository() && from.path == to.path {
			others = append(others, to.since(from.revision))
			others[len(others)-1].WithoutSubmodules = from.hasSubmodules() || to.hasSubmodules()
			continue
		}
		if from != nil {
			removals = append(removals, &piece{repo: from.repo, Difference: vcs.Difference{From: from.revision, Prefix: prefixOf(from.path), WithoutSubmodules: from.hasSubmodules()}})
		}
		if to != nil {
			others = append(others, to.since(""))
		}
	}
	pieces := slices.DeleteFunc(slices.Concat(removals, others), func(p *piece) bool { return !only.reach(p.Prefix) })
	err = parallel.Each(w.DiskJobs(), pieces, func(p *piece) (err error) {
		if p.Binary = c.Binary; p.ToDisk || p.From != p.To {
			p.patch, err = vcs.ReviewerOf(p.repo).Diff(ctx, p.Difference)
		}
		return errorIn(p.Prefix, err)
	})
	var patch []byte
	for _, p := range pieces {
		patch = append(patch, only.cut(p.patch)...)
	}
	return patch, err
}

func (s *side) since(from vcs.Revision) *piece {
	return &piece{repo: s.repo, Difference: vcs.Difference{
		From: from, To: s.revision, ToDisk: s.onDisk, Prefix: prefixOf(s.path), WithoutSubmodules: s.hasSubmodules(),
	}}
}

// hasSubmodules reports whether the side's gitlinks are pins, whose files have pieces of their own.
func (s *side) hasSubmodules() bool {
	return s.project != nil && s.project.Kind == workspace.Submodules
}

// errorIn says in which repository an error came up.
func errorIn(prefix string, err error) error {
	if err == nil || prefix == "" || errors.Is(err, context.Canceled) {
		return err
	}
	return fmt.Errorf("%s: %w", prefix[:len(prefix)-1], err)
}
