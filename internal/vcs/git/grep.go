package git

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Grep finds what git grep finds in the tracked text files. git is started only for those that need it.
func (r *Repository) Grep(ctx context.Context, s vcs.Search) ([]vcs.Match, error) {
	config, err := r.config(ctx)
	if err != nil {
		return r.grep(ctx, s)
	}
	matches, rest := r.sift(ctx, config, s)
	var more []vcs.Match
	if rest == nil {
		err = r.checkSearch(ctx, config, s)
	} else {
		more, err = r.grep(ctx, *rest)
	}
	if err != nil || len(matches) == 0 {
		return more, err
	}
	matches = append(matches, more...)
	slices.SortStableFunc(matches, func(a, b vcs.Match) int { return strings.Compare(a.Path, b.Path) })
	return matches, nil
}

// GrepDirectory is Grep over the files below dir, versioned or not, but for the paths in skip.
func (s *System) GrepDirectory(ctx context.Context, dir string, search vcs.Search, skip []string) ([]vcs.Match, error) {
	search.Paths = slices.Clone(search.Paths)
	for _, path := range skip {
		search.Paths = append(search.Paths, ":(exclude,literal)"+path)
	}
	return site{system: s, dir: dir}.grep(ctx, search, "--no-index")
}

func (s site) grep(ctx context.Context, search vcs.Search, options ...string) ([]vcs.Match, error) {
	args := append([]string{"grep", "-z", "-I", "--line-number", "--no-column", "--no-color"}, options...)
	for _, option := range []struct {
		name string
		on   bool
	}{{search.Syntax, search.Syntax != ""}, {"ignore-case", search.IgnoreCase}, {"word-regexp", search.Word}, {"invert-match", search.Invert}} {
		if option.on {
			args = append(args, "--"+option.name)
		}
	}
	for _, pattern := range search.Patterns {
		args = append(args, "-e", pattern)
	}
	out, err := s.exec(ctx, call{Args: append(append(args, "--"), search.Paths...)})
	if answeredNo(err) {
		return nil, nil
	}
	return parseMatches(string(out.Stdout)), err
}

// parseMatches reads the output of git grep -z --line-number.
func parseMatches(out string) (matches []vcs.Match) {
	for rest := out; rest != ""; {
		var match vcs.Match
		var line string
		match.Path, rest, _ = strings.Cut(rest, "\x00")
		line, rest, _ = strings.Cut(rest, "\x00")
		match.Text, rest, _ = strings.Cut(rest, "\n")
		match.Line, _ = strconv.Atoi(line)
		matches = append(matches, match)
	}
	return matches
}
