package git

import (
	"context"
	"fmt"
	"io/fs"
	"runtime"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitgrep"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

const (
	// maxNamedFiles is about where git, which holds each entry against each name, could as well read every file.
	maxNamedFiles = 300
	// longestNames keeps a command line within what any system takes.
	longestNames = 64 << 10
)

// sift returns the matches that it is sure of, and the search that is left for git, or nil.
func (r *Repository) sift(ctx context.Context, config gitconfig.Config, search vcs.Search) (matches []vcs.Match, rest *vcs.Search) {
	syntax := syntaxOf(search, config)
	isKnownFormat := slices.Contains([]string{"", "0", "1"}, config.Get("core.repositoryFormatVersion"))
	if search.Invert || syntax == "" || !isKnownFormat || !r.isAtHome(config) || !gitgrep.IsOurs(r.dir, r.file(".git"), r.gitDir) {
		return nil, &search
	}
	sieve := gitgrep.NewSieve(search.Patterns, syntax, search.IgnoreCase)
	if sieve == nil {
		return nil, &search
	}
	index, err := gitindex.Read(r.own("index"), idSize(config))
	if err != nil || config.Bool("submodule.recurse", false) && slices.ContainsFunc(index.Entries, isSubmoduleEntry) {
		return nil, &search
	}
	if len(search.Paths) > 0 {
		// git would search both these paths and any that we name, so the first file that may match settles it.
		entries, isSure := perhapsWithin(index.Entries, search.Paths)
		if _, isNone := sieve.Sift(ctx, r.dir, entries, 0); isSure && isNone {
			return nil, nil
		}
		return nil, &search
	}
	return r.siftAll(ctx, config, index, sieve, search)
}

func (r *Repository) siftAll(ctx context.Context, config gitconfig.Config, index *gitindex.Index, sieve *gitgrep.Sieve, search vcs.Search) (matches []vcs.Match, rest *vcs.Search) {
	words, most := gitgrep.PlainWords(search.Patterns, syntaxOf(search, config), search.IgnoreCase, search.Word), maxNamedFiles
	// Only of the usual git do we know where the machine's attributes lie.
	findsWords := words != nil && r.system.isUsualGit()
	if findsWords {
		most = len(index.Entries)
	}
	paths, isComplete := sieve.Sift(ctx, r.dir, index.Entries, most)
	if isComplete && findsWords {
		matches, paths = r.findWords(ctx, config, index, words, paths)
	}
	if names := strings.Join(paths, " "); !isComplete || len(paths) > maxNamedFiles || len(names) > longestNames || mayBeRespelt(names) {
		return nil, &search
	}
	for _, path := range paths {
		search.Paths, rest = append(search.Paths, ":(literal)"+path), &search
	}
	return matches, rest
}

// syntaxOf returns how git reads the patterns, or "" if only git can tell.
func syntaxOf(search vcs.Search, config gitconfig.Config) gitgrep.Syntax {
	name, _, _ := strings.Cut(search.Syntax, "-")
	if name == "" {
		name = config.Get("grep.patternType")
	}
	switch syntax := gitgrep.Syntax(name); syntax {
	case gitgrep.Basic, gitgrep.Extended, gitgrep.Perl, gitgrep.Fixed:
		return syntax
	case "", "default":
		switch value := strings.ToLower(config.Get("grep.extendedRegexp")); {
		case gitconfig.IsTrue(value):
			return gitgrep.Extended
		case slices.Contains([]string{"", "false", "no", "off", "0"}, value):
			return gitgrep.Basic
		}
	}
	return ""
}

// mayBeRespelt reports whether git may compose accents in an argument, as it does on macOS.
func mayBeRespelt(text string) bool {
	return runtime.GOOS == "darwin" && strings.ContainsFunc(text, func(r rune) bool { return r > '~' })
}

// perhapsWithin drops the entries that neither start nor end as one of the pathspecs needs.
func perhapsWithin(entries []gitindex.Entry, pathspecs []string) (kept []gitindex.Entry, isSure bool) {
	type ends struct{ start, end string }
	var wanted []ends
	for _, spec := range pathspecs {
		// git reads magic in such a path, or tidies it.
		hasMagic := strings.HasPrefix(spec, ":")
		if spec = strings.TrimPrefix(spec, "./"); hasMagic || spec == "." || !fs.ValidPath(spec) || mayBeRespelt(spec) {
			return nil, false
		}
		// A glob can be the name of a directory too.
		wanted = append(wanted, ends{start: spec})
		if first := strings.IndexAny(spec, `*?[\`); first >= 0 {
			wanted = append(wanted, ends{spec[:first], spec[strings.LastIndexAny(spec, `*?[]\`)+1:]})
		}
	}
	return slices.DeleteFunc(entries, func(entry gitindex.Entry) bool {
		return !slices.ContainsFunc(wanted, func(w ends) bool {
			return strings.HasPrefix(entry.Path, w.start) && strings.HasSuffix(entry.Path, w.end)
		})
	}), true
}

// checkSearch returns the error that git would give for the patterns or its settings, where it has no file to search.
// git is asked once for all the repositories that agree in those, and not at all for plain words.
func (r *Repository) checkSearch(ctx context.Context, config gitconfig.Config, search vcs.Search) error {
	settings, syntax := config.Only("grep.", "color.grep"), syntaxOf(search, config)
	if len(settings) == 0 && syntax != gitgrep.Perl && gitgrep.PlainWords(search.Patterns, syntax, search.IgnoreCase, search.Word) != nil {
		return nil
	}
	// No index has this path.
	search.Paths = []string{".git"}
	_, err := r.system.checkedSearches.Get(fmt.Sprintf("%#v %q", search, settings), func() ([]vcs.Match, error) { return r.grep(ctx, search) })
	return err
}
