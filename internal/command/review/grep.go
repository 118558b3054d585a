package review

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

const globMarks = "*?["

// A searched is one repository's part of a search.
type searched struct {
	repo    vcs.Repository
	prefix  string
	search  vcs.Search
	matches []vcs.Match
	err     error
}

// Grep searches the root and each component that is present. The paths of search start at the current
// directory, but for one that starts with a star, which holds everywhere. Those of the matches start at the root.
func Grep(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, selection workspace.Selection, search vcs.Search) ([]vcs.Match, error) {
	globs, err := globsFromRoot(w, search.Paths)
	if err != nil {
		return nil, err
	}
	var parts []*searched
	add := func(path string, repo vcs.Repository) {
		part := &searched{repo: repo, prefix: prefixOf(path), search: search}
		var mayMatch bool
		if part.search.Paths, mayMatch = limitsIn(part.prefix, globs); mayMatch && repo != nil {
			parts = append(parts, part)
		}
	}
	add(".", w.Repo)
	for _, c := range survey.Components {
		if c.InUse(selection) {
			add(c.Path, c.Repo)
		}
	}
	_ = parallel.Each(w.DiskJobs(), parts, func(part *searched) error {
		part.matches, part.err = vcs.ReviewerOf(part.repo).Grep(ctx, part.search)
		return nil
	})
	matches := []vcs.Match{}
	for _, part := range parts {
		// A bad pattern fails everywhere, and once is enough to say so.
		if part.err != nil {
			return nil, in(part.prefix, part.err)
		}
		for _, match := range part.matches {
			match.Path = part.prefix + match.Path
			matches = append(matches, match)
		}
	}
	slices.SortStableFunc(matches, func(a, b vcs.Match) int { return strings.Compare(a.Path, b.Path) })
	return matches, nil
}

func globsFromRoot(w *workspace.Workspace, typed []string) (globs []string, err error) {
	for _, glob := range typed {
		if !strings.HasPrefix(glob, "*") {
			if glob, err = fromRoot(w, glob); err != nil {
				return nil, err
			}
		}
		globs = append(globs, glob)
	}
	return globs, nil
}

// limitsIn turns paths from the root into those of one repository, and reports whether any is left.
func limitsIn(prefix string, limits []string) (paths []string, mayMatch bool) {
	for _, limit := range limits {
		fixed, glob := limit, ""
		if at := strings.IndexAny(limit, globMarks); at >= 0 {
			fixed, glob = limit[:at], limit[at:]
		}
		switch inside, isInside := strings.CutPrefix(limit, prefix); {
		case glob == "" && strings.HasPrefix(prefix, prefixOf(limit)):
			return nil, true
		case isInside:
			paths = append(paths, "./"+inside)
		case strings.HasPrefix(glob, "*") && strings.HasPrefix(prefix, fixed):
			// The star stands for the rest of the way here, and perhaps for more.
			paths = append(paths, glob)
			if rest, isBelow := strings.CutPrefix(glob, "*/"); isBelow {
				paths = append(paths, "./"+rest)
			}
		}
	}
	return paths, len(paths) > 0 || len(limits) == 0
}
