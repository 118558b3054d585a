package formats

import (
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestRepos(t *testing.T) {
	expect(t, testkit.Files{"m": `repositories:
  src/a: {type: git, url: u/a, version: 1.10}
  b: {type: git, url: u/b, version: 0123456}
  c/: {type: git, url: u/c, version: ` + id1 + `}
  d: {type: git, url: u/d, version: tags/v1}
  e: {type: GIT, url: u/e, version: heads/next}
  f: {type: git, url: u/f, verison: x}
  g: {type: bzr, url: "lp:g", version: 42}
  h: {type: bzr, url: "lp:h", version: "revid:me@example.com-1"}
  i: {type: svn, url: u/i}
  .: {type: git, url: u/root}
`}, `
src/a src/a u/a branch=1.10
b b u/b branch=0123456
c c u/c pin=1111111
d d u/d branch=refs/tags/v1
e e u/e branch=next
f f u/f
g g lp:g vcs=bzr revision=42
h h lp:h vcs=bzr pin=me@example.com-1`,
		`m:7 "verison": not a known setting; did you mean "version"?`, `m:10 an entry of type "svn"`, `m:11 a repository at "."`)
}

func TestRosinstall(t *testing.T) {
	expect(t, testkit.Files{"m": `- git: {local-name: a, uri: u/a, version: main}
- setup-file: {local-name: /opt/ros/setup.sh}
- bzr:
    local-name: b
    uri: lp:b
`}, "a a u/a branch=main\nb b lp:b vcs=bzr", `m:2 an entry of type "setup-file"`)
}

func TestMalformedRepos(t *testing.T) {
	expectErrors(t, testkit.Files{}, map[string]string{
		"repositories:\n  a:\n    type: git\n":           `m:2: "url" is missing`,
		"repositories:\n  a:\n    url: u\n":              `m:2: "type" is missing`,
		"repositories:\n  - a\n":                         `m:1: "repositories" must hold a set of keys, not a list`,
		"repositories:\n  a: u\n":                        `m:2: "a" must hold a set of keys`,
		"repositories:\n  ../a: {type: git, url: u}\n":   `m:2: the path "../a" leaves the project`,
		"repositories:\n  a:\n   type: git\n   url: [u]": `m:4: "url" must hold a single value`,
		"- git: {uri: u}\n":                              `m:1: "local-name" is missing`,
		"- git: {local-name: a, uri: u}\n- b\n":          "m:2: an entry must have exactly one key",
	})
}
