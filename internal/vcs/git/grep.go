package git

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Grep runs git grep over the tracked text files that may match, if there are any.
func (r *Repository) Grep(ctx context.Context, s vcs.Search) ([]vcs.Match, error) {
	config, err := r.config(ctx)
	if err != nil {
		return r.grep(ctx, s)
	}
	if narrowed, mayMatch := r.sift(ctx, config, s); mayMatch {
		return r.grep(ctx, narrowed)
	}
	return nil, r.checkSearch(ctx, config, s)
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
	var matches []vcs.Match
	for rest := string(out.Stdout); rest != ""; {
		var match vcs.Match
		var line string
		match.Path, rest, _ = strings.Cut(rest, "\x00")
		line, rest, _ = strings.Cut(rest, "\x00")
		match.Text, rest, _ = strings.Cut(rest, "\n")
		match.Line, _ = strconv.Atoi(line)
		matches = append(matches, match)
	}
	return matches, err
}
