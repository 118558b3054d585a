package formats

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestWest(t *testing.T) {
	expect(t, testkit.Files{"m": `manifest:
  defaults: {remote: one}
  remotes:
    - {name: one, url-base: u/one}
    - {name: two, url-base: u/two}
  group-filter: [-extra, -docs, +docs]
  projects:
    - name: a
    - {name: b, remote: two, repo-path: b.git, path: libs/b, revision: 1.10, clone-depth: 1, submodules: true}
    - {name: c, url: u/c, revision: ` + id1 + `, groups: [extra], submodules: [{path: x}, {name: n, path: y}]}
    - {name: d, groups: [extra, docs], west-commands: c.yml, userdata: {k: v}}
  self:
    path: app
`}, `
a a u/one/a branch=master flat
b libs/b u/two/b.git branch=1.10 depth=1
c c u/c pin=1111111 in=extra optional only=x,y
d d u/one/d branch=master in=extra,docs flat`,
		"m:11 userdata", "m:13 self: path")
}

// westProjects writes a manifest of projects given as "NAME" or "NAME, KEY: VALUE...".
func westProjects(origin string, projects ...string) string {
	return "manifest:\n  defaults: {remote: r}\n  remotes: [{name: r, url-base: /" + origin + "}]\n  projects:\n" +
		"    - {name: " + strings.Join(projects, "}\n    - {name: ") + "}\n"
}

// TestWestImportsAsWestResolvesThem asks west itself what each form of import means.
func TestWestImportsAsWestResolvesThem(t *testing.T) {
	testkit.Need(t, "west")
	box := testkit.New(t)
	projects := map[string]testkit.Files{
		"plain": {
			"west.yml":  westProjects("plain", "mine", "p1, groups: [off1]", "p2, groups: [on1]", "deep, import: {path-prefix: d}") + "  group-filter: [-off1, -on1]\n  self: {import: more.yml}\n",
			"more.yml":  westProjects("more", "p2, revision: v2, groups: [on1]", "p3"),
			"other.yml": westProjects("other", "never"),
		},
		"deep": {"west.yml": westProjects("deep", "d1, path: x/d1", "p1")},
		"dir":  {"sub/b.yml": westProjects("b", "s1", "s2"), "sub/a.yaml": westProjects("a", "s1"), "sub/c.txt": "not YAML: ["},
		"filtered": {
			"1.yml": westProjects("f1", "n1", "n2", "n3, path: hal/n3", "n4, path: deep/hal/n4", "n5, path: hal/x/n5"),
			"2.yml": westProjects("f2", "b1", "b2", "b3, path: lib/b3"),
			"3.yml": westProjects("f3", "c1, path: lib/c1", "c2, path: lib/c2", "c3"),
		},
	}
	for name, files := range projects {
		box.Git(".", "init", "-q", name)
		box.Commit(name, "Manifests", files)
		box.Git(name, "branch", "manifest-rev")
	}
	box.Must(".", "sh", "-c", "mkdir d && cp -R deep d/deep")
	box.Write(".west/config", "[manifest]\npath = app\nfile = west.yml\n")
	box.Write("app/first/1.yml", westProjects("first", "early", "hidden"))
	box.Write("app/second.yml", westProjects("second", "late"))
	box.Write("app/west.yml", westProjects("top", "mine", "early", "plain, import: true", "dir, import: sub", "idle, import: false",
		`filtered, import: [{file: 1.yml, name-allowlist: n1, path-allowlist: ["hal/*"]}, {file: 2.yml, name-blacklist: [b1], path-prefix: pre},`+
			` {file: 3.yml, path-blocklist: ["lib/c[!9]"], name-allowlist: [c2]}]`)+
		"  group-filter: [+on1]\n  self:\n    import: [{file: first, name-blocklist: [hidden], path-prefix: own}, second.yml]\n")

	manifest, err := readIn(box.Path("app"), "west.yml", box.Dir)
	box.Check(err)
	var got []string
	for _, e := range manifest.Entries {
		got = append(got, fmt.Sprint(e.Name, " ", e.Path, " ", e.URL, " ", e.Branch, " ", map[bool]string{true: "inactive", false: "active"}[e.Optional]))
	}
	want := strings.Split(box.Must(".", "west", "list", "--all", "-f", "{name} {path} {url} {revision} {active}"), "\n")[1:]
	if !slices.Equal(got, want) || len(want) < 20 {
		t.Errorf("got:\n%s\nwest:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestMalformedWest(t *testing.T) {
	importing := func(what string) string { return "manifest:\n  self:\n    import: " + what + "\n" }
	files := testkit.Files{"a.yml": importing("b.yml"), "b.yml": importing("./a.yml"), "bad/west.yml": "manifest:\n  projects: 3\n", "40.yml": "manifest: {}"}
	for i := range 40 {
		files[fmt.Sprintf("%d.yml", i)] = importing(fmt.Sprintf("[%d.yml, %[1]d.yml]", i+1))
	}
	expectErrors(t, files, map[string]string{
		importing("a.yml"):                         "b.yml:3: the files include one another in a loop: a.yml -> b.yml -> a.yml",
		importing("m"):                             "m:3: the files include one another in a loop: m -> m",
		importing("0.yml"):                         "31.yml:3: the includes nest deeper",
		importing("15.yml"):                        ".yml:3: the manifest includes more than the limit",
		importing("none.yml"):                      `m:3: cannot include "none.yml": there is no such file`,
		importing("../x.yml"):                      `m:3: cannot include it: the path "../x.yml" leaves`,
		importing("true"):                          `m:3: "import" under "self" must name`,
		importing("{name-allowlst: [a]}"):          `m:3: west has no key "name-allowlst"`,
		westProjects("u", "bad, import: true"):     `west.yml:2: "projects" must hold a list`,
		westProjects("u", "a", "a"):                `m:6: the project "a" is already defined on line 5`,
		westProjects("u", "a, remote: q"):          `m:5: the remote "q" is not under`,
		westProjects("u", "a, remote: r, url: u"):  `m:5: the project "a" has a "url"`,
		westProjects("u", "a, revison: v1"):        "m:5: west has no key \"revison\"\ndid you mean \"revision\"?",
		westProjects("u", "a, clone-depth: x"):     `m:5: "clone-depth" must be a number`,
		westProjects("u", "a, path: /etc"):         `m:5: the path "/etc" is absolute`,
		"manifest:\n  projects:\n    - name: a\n":  `m:3: the project "a" has no "url" and no "remote"`,
		"manifest:\n  projects:\n    - url: u\n":   `m:3: "name" is missing`,
		"manifest:\n  projects:\n    - a\n":        "m:3: expected a set of keys",
		"manifest:\n  group-filter:\n    - docs\n": `m:3: the group filter "docs"`,
		"manifest:\n":                              "m:1: this is no west manifest",
	})
}
