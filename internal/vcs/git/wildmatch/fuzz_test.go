package wildmatch_test

import (
	"io/fs"
	"path"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitattr"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitignore"
	"github.com/scmproj/git-scmproj/internal/vcs/git/wildmatch"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
	"github.com/scmproj/git-scmproj/meta"
)

// matchesSlowly tries every depth for each "**".
func matchesSlowly(p wildmatch.Pattern, parts []string) bool {
	switch {
	case len(p) == 0 || len(parts) == 0:
		return len(p) == len(parts)
	case p[0] == "**":
		return len(p) == 1 || matchesSlowly(p[1:], parts) || matchesSlowly(p, parts[1:])
	}
	return p[:1].Match(parts[0]) && matchesSlowly(p[1:], parts[1:])
}

// FuzzPatterns reads text as one pattern, as an ignore file, as a .gitattributes, as a pathspec and as a link's source.
func FuzzPatterns(f *testing.F) {
	f.Add("**/a/**/[!a-c]?*.c", "x/a/a/y/zz.c")
	f.Add("a/**", "a")
	f.Add("\ufeff# note\n*.o\n!/keep.o\ndir/\\ \r\n", "dir/keep.o")
	f.Add("[attr]mine text -diff mine\n\"a b\" mine eol=lf\n[[:digit:]]** !text\n", "a b")
	f.Add(strings.Repeat("**/a/", 40)+"b", strings.Repeat("a/", 80)+"c")
	f.Add("l*[s]/?et/*.c", "src/a.c")
	f.Add(`\[!a`, "[!a")
	f.Add("[a-][+-0]", "-/")
	f.Add("*[][:digit:]]", "v1")
	f.Fuzz(func(t *testing.T, text, name string) {
		if pattern, isSure := wildmatch.Compile(text); isSure {
			got, parts := pattern.Match(name), strings.Split(name, "/")
			if len(pattern)+len(parts) < 20 && got != matchesSlowly(pattern, parts) {
				t.Fatalf("Match gives %t", got)
			}
			isPlain := !strings.ContainsAny(text, `[?\`) && !strings.Contains(text, "**")
			if want, _ := path.Match(text, name); isPlain && got != want {
				t.Fatalf("Match gives %t, and path.Match %t", got, want)
			}
		}
		checkGlob(t, text, name)
		if !fs.ValidPath(name) {
			return
		}
		checkPathspec(t, text, name)
		checkLinks(t, text, name)
		for _, ignoresCase := range []bool{false, true} {
			if verdict := gitignore.Parse(text+"\n!*\n", ignoresCase).Judge(name, false); verdict != gitignore.Kept {
				t.Fatalf("the last rule keeps all, and the verdict is %d", verdict)
			}
			gitignore.Parse(text, ignoresCase).Judge(name, true)
		}
		rules, err := gitattr.Parse(map[string]string{".gitattributes": text + "\n* eol=last\n", "dir/.gitattributes": text}, "text", "eol")
		if err == nil && rules.Of(name, false)["eol"] != "last" && !strings.HasPrefix(name, "dir/") {
			t.Fatalf("the last line does not decide: %q", rules.Of(name, false))
		}
	})
}

// checkGlob compares the matcher of pathspecs with this one, where no slash and no character of several bytes sets them apart.
func checkGlob(t *testing.T, glob, name string) {
	got := relpath.Match(glob, name)
	isAlike := !strings.ContainsFunc(glob+name, func(r rune) bool { return r == '/' || r > '~' })
	if pattern, isSure := wildmatch.Compile(glob); isSure && isAlike && got != pattern.Match(name) {
		t.Fatalf("as a pathspec it gives %t", got)
	}
}

// checkPathspec holds a glob from the root to finding the same file once it is cut down for a component.
func checkPathspec(t *testing.T, glob, name string) {
	const component = "libs/net"
	pathspecs, mayMatch := workspace.PathspecsIn(component, []string{glob})
	isFound := mayMatch && (len(pathspecs) == 0 || staging.Matches(pathspecs, name))
	if !isFound && name != "." && fs.ValidPath(glob) && strings.ContainsAny(glob, "*?[") && relpath.Match(glob, component+"/"+name) {
		t.Fatalf("in the component it is %q, %t", pathspecs, mayMatch)
	}
}

func checkLinks(t *testing.T, source, file string) {
	source, err := meta.CleanPath(source)
	if err != nil {
		return
	}
	c := workspace.Component{Config: &meta.Component{Links: []meta.Mapping{{Source: source, Dest: "to"}}}}
	links, _, _ := c.LinksAmong(map[string]vcs.Entry{file: vcs.File})
	for _, link := range links {
		if link.Source != source && (!relpath.Within(file, link.Source) || path.Dir(link.Dest) != "to") {
			t.Fatalf("it gives the link %+v", link)
		}
	}
}
