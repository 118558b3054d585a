package review

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A searchPart is one repository's part of a search.
type searchPart struct {
	repo    vcs.Repository
	prefix  string
	search  vcs.Search
	matches []vcs.Match
}

// Grep searches the root and each component that is present. The paths of search start at the current
// directory, but for one that starts with a star, which holds everywhere. Those of the matches start at the root.
func Grep(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, selection workspace.Selection, search vcs.Search) ([]vcs.Match, error) {
	globs, err := globsFromRoot(w, search.Paths)
	if err != nil {
		return nil, err
	}
	var parts []*searchPart
	add := func(path string, repo vcs.Repository) {
		part := &searchPart{repo: repo, prefix: prefixOf(path), search: search}
		var mayMatch bool
		if part.search.Paths, mayMatch = workspace.PathspecsIn(path, globs); mayMatch && repo != nil {
			parts = append(parts, part)
		}
	}
	add(w.RepoPath, w.Repo)
	for _, c := range survey.Components {
		if c.InUse(selection) {
			add(c.Path, c.Repo)
		}
	}
	errs := parallel.Map(w.DiskJobs(), parts, func(part *searchPart) (err error) {
		part.matches, err = vcs.ReviewerOf(part.repo).Grep(ctx, part.search)
		return err
	})
	matches := []vcs.Match{}
	for i, part := range parts {
		// A bad pattern fails everywhere, and once is enough to say so.
		if errs[i] != nil {
			return nil, errorIn(part.prefix, errs[i])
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
			if glob, err = w.FromRoot(glob); err != nil {
				return nil, err
			}
		}
		globs = append(globs, glob)
	}
	return globs, nil
}
