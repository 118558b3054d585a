//go:build linux || darwin

package git

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// searchedTree has a file for each odd line, so that one which is wrongly passed over shows, and one in each odd state.
func searchedTree(f *fixture) *Repository {
	files := fileSet{"link": testkit.Symlink("ab"), "nul": "ab\x00", "forced": "\x00\nab", ".gitattributes": "forced diff\nplain/3 -diff\n", "*.c/x": "ab", ":odd[": "ab"}
	maps.Copy(files, fileSet{
		"late-nul": strings.Repeat("-", 8000) + "\x00\nab", "lines": "ab ab\n\nk\r\nb\nab", "sub/.gitattributes": "*.bin binary\n", "sub/x.bin": "ab", "sub/x": "ab", "by-info": "ab",
	})
	for i, line := range []string{
		"", "a", "b", "ab", "ab", "AB", "ba", "aab", "abb", "abab", "a b", "a.b", "a|b", "a+", "a?b", "(a)", "(ab)", "a{2}", "a{,2}b", "a*", "*a", `a\b`, "[a]", "a]", "^a$",
		"a}", "a1", "_ab aab ab", "ab_ b", "a  b", "d", "k", "K", "\u212a", "s", "\u017f", "i", "I", "\u0130", "\u0131", "é", "É", "aé", "éé", "\xe9a", "a\r", "a\nb",
	} {
		files[fmt.Sprint("plain/", i)] = line + "\n"
	}
	// The word lies across the end of the first piece that is read.
	files["long.c"] = strings.Repeat(strings.Repeat("-", 255)+"\n", 256)[1:] + "ks\n"
	for _, name := range []string{"assumed", "skipped", "deleted", "edited", "grown", "relinked", "pipe", "now-dir", "was-dir/x", "moved/x", "clash"} {
		files[name] = "ab\n"
	}
	r := f.clone(f.publish(files))
	f.Write("tree/.git/info/attributes", "by-info -diff")
	f.Git("tree", "update-index", "--assume-unchanged", "assumed")
	f.Git("tree", "update-index", "--skip-worktree", "skipped")
	blob := f.Git("tree", "rev-parse", "HEAD:clash")
	f.Check(r.ownIndex().update(f.ctx, []string{removalOf("clash", nil), "100644 " + blob + " 2\tclash", "120000 " + blob + " 3\tclash"}))
	for _, name := range []string{"deleted", "relinked", "pipe", "now-dir", "was-dir", "moved"} {
		f.remove("tree/" + name)
	}
	for name, text := range (fileSet{"assumed": "k", "skipped": "k", "edited": "ki\n", "grown": "ab\nks", "now-dir/x": "k", "was-dir": "k", "untracked/x": "k", "clash": "s", "intended": "s"}) {
		f.Write("tree/"+name, text)
	}
	f.Check(os.Symlink("edited", f.Path("tree/relinked")))
	f.Check(os.Symlink("untracked", f.Path("tree/moved")))
	f.Check(syscall.Mkfifo(f.Path("tree/pipe"), 0o666))
	f.Git("tree", "add", "-N", "intended")
	f.Git("tree", "-c", "protocol.file.allow=always", "submodule", "add", f.Upstream("inner").Dir, "inner")
	f.Write("tree/inner/README", "ab ks")
	return r
}

func TestGrepFindsWhatGitFindsInEveryFile(t *testing.T) {
	f := newFixture(t)
	r := searchedTree(f)
	pieces := strings.Fields(`a b a b ab ab A k s ks i I é É . * + ? | ( ) { } ] ^ $ \ \| \+ \? \( \) \. \* \\ \b \w \d \< \1 \x61 \Q \E {2} {0} {,2} \{0,1\} ` +
		`[ab] [^a] []a] [a\]b] [[:alpha:]] [[.a.]] [ (a|b) (ab|) \(a\|b\) (?:ab) (?i) (?!a) (*NO_JIT)`)
	piece := rapid.OneOf(rapid.SampledFrom(pieces[:13]), rapid.SampledFrom(append(pieces[13:], "\n", " ", "\xe9")))
	pattern := rapid.Map(rapid.SliceOfN(piece, 1, 4), func(parts []string) string { return strings.Join(parts, "") })
	settings := []string{
		"", "", "'grep.patternType=extended'", "'grep.patternType=perl'", "'grep.patternType=fixed'", "'grep.extendedRegexp=true'",
		"'grep.patternType=default' 'grep.extendedRegexp=1'", "'grep.patternType=odd'", "'grep.threads=-1'", "'submodule.recurse=true'", "'diff.default.binary=true'",
	}
	paths := [][]string{nil, nil, nil, nil, nil, nil, nil, nil, {"."}, {"./*.c"}, {"./plain/1", "p*/[23]"}, {"./plain/"}, {":!plain"}, {":(odd)x"}}
	narrowed := 0
	compare := func(t testkit.T, search vcs.Search) {
		want, wantErr := r.grep(f.ctx, search)
		started := f.processes(func() {
			got, err := r.Grep(f.ctx, search)
			same(t, got, want)
			same(t, fmt.Sprint(proc.ExitCode(err), err), fmt.Sprint(proc.ExitCode(wantErr), wantErr))
		})
		if len(started) == 0 || slices.Contains(started[len(started)-1], ":(literal)assumed") {
			narrowed++
		}
	}
	for _, words := range [][]string{{"ab"}, {"b", "k", "a"}, {"ks"}, {" b", "]"}} {
		compare(t, vcs.Search{Patterns: words})
		compare(t, vcs.Search{Patterns: words, IgnoreCase: true})
		compare(t, vcs.Search{Patterns: words, Word: true})
	}
	rapid.Check(t, func(draws *rapid.T) {
		t.Setenv("LC_ALL", rapid.SampledFrom([]string{"C.UTF-8", "C"}).Draw(draws, "locale"))
		t.Setenv("GIT_CONFIG_PARAMETERS", rapid.SampledFrom(settings).Draw(draws, "settings"))
		for range 2 {
			search := vcs.Search{
				Patterns:   rapid.SliceOfN(pattern, 1, 2).Draw(draws, "patterns"),
				Syntax:     rapid.SampledFrom([]string{"", "basic-regexp", "extended-regexp", "perl-regexp", "fixed-strings"}).Draw(draws, "syntax"),
				IgnoreCase: rapid.Bool().Draw(draws, "-i"), Word: rapid.IntRange(0, 5).Draw(draws, "-w") == 3, Invert: rapid.IntRange(0, 19).Draw(draws, "-v") == 9,
				Paths: rapid.SampledFrom(paths).Draw(draws, "paths"),
			}
			compare(draws, search)
		}
	})
	if narrowed < 30 {
		t.Errorf("only %d searches were narrowed, which proves little", narrowed)
	}
}

func TestGrepSharesALargeTreeAndLeavesACommonWordToGit(t *testing.T) {
	f := newFixture(t)
	files := fileSet{"5/rare": "seldom"}
	for i := range 3 * maxNamedFiles {
		files[fmt.Sprint(i%7, "/", i)] = "often"
	}
	r := f.clone(f.publish(files))
	for word, want := range map[string]struct {
		matches int
		lastArg string
	}{"seldom": {1, ":(literal)5/rare"}, "often": {3 * maxNamedFiles, "--"}} {
		started := f.processes(func() { same(t, len(must(r.Grep(f.ctx, vcs.Search{Patterns: []string{word + "$"}}))), want.matches) })
		args := started[len(started)-1]
		same(t, args[len(args)-1], want.lastArg)
	}
}
