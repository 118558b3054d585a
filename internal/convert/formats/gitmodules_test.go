package formats

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestGitmodules(t *testing.T) {
	expect(t, testkit.Files{"m": `
[submodule "libs/a.b"]
	path = libs/a/   ; a comment
	url = "../a#1.git"
	branch = .
	shallow
[Submodule "x[1]"] path = x
	URL = git@example.com:x\
.git
	update = none
	ignore = dirty
	brnach = main
[submodule "libs/a.b"]
	update = !make
[core]
	bare = false
`}, `
libs/a.b libs/a ../a#1.git branch=. depth=1
x_1_ x git@example.com:x.git optional`,
		"m:11 ignore", `m:12 "brnach": not a known setting; did you mean "branch"?`, `m:14 update = "!make"`, "m:16 core.bare", `m:7 the name "x[1]"`)
}

func TestMalformedGitmodules(t *testing.T) {
	const start = "[submodule \"a\"]\n"
	expectErrors(t, testkit.Files{}, map[string]string{
		"\n[submodule \"a\"\n":              "m:2: a section must begin",
		"[submodule \"a\\":                  "m:1: a section must begin",
		start + "path = a\n":                `m:1: the submodule "a" has no url`,
		start + "url = a\n":                 `m:1: the submodule "a" has no path`,
		start + "path: a\n":                 "m:2: expected KEY = VALUE",
		start + "path = \"a\n":              "m:2: a quote is not closed",
		start + "path = libs\\a\n":          "m:2: git reads a backslash",
		start + "shallow = maybe\n":         "m:2: shallow must be true or false",
		start + "<<<<<<< HEAD\n":            "m:2: the file has a merge conflict",
		start + "url = a\npath = ../a\n":    `m:3: the path "../a" leaves the project`,
		start + "url = a\npath = .GIT/a\n":  "m:3: the path \".GIT/a\" has a part",
		"path = a\n" + start + "url = a\n":  "m:1: expected KEY = VALUE, below",
		start + "url = a\npath = /tmp/a\n ": `m:3: the path "/tmp/a" is absolute`,
	})
}

func TestValuesAreReadAsGitReadsThem(t *testing.T) {
	box := testkit.New(t)
	piece := rapid.SampledFrom([]string{"a", "é", " ", `"`, `\"`, `\\`, `\t`, `\x`, "\\\n", "#", ";", "="})
	values := rapid.SliceOfN(piece, 0, 8)
	for seed := range 150 {
		text := "[submodule \"a\"]\npath = a\nurl = u" + strings.Join(values.Example(seed), "") + "\n"
		// What follows a comment's backslash is a line of its own.
		if at := strings.IndexAny(text, "#;"); at >= 0 && strings.Contains(text[at:], "\\\n") {
			continue
		}
		box.Write("m", text)
		git := box.Run(".", "git", "config", "-f", "m", "-z", "submodule.a.url")
		manifest, err := gitmodules.Read(convert.File{Name: "m", Data: []byte(text)})
		if (err != nil) != (git.Code != 0) || err == nil && manifest.Entries[0].URL+"\x00" != git.Stdout {
			t.Errorf("%q: got %q, %v; git: %s", text, describeAll(manifest.Entries), err, git)
		}
	}
}
