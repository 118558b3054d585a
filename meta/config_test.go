package meta_test

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

const shopV2 = `[project]
name = shop ; the store
merge-policy = ancestry
snapshot-style = spaced
team = core

[registry "acme"]
url = https://example.com/registry.git

[component "engine"]
path = libs/engine/
url = https://example.com/engine.git#frag;x
branch = "stable"
subsets = core, docs
optional = true
depth = 1
filter = blob:none
sparse = src "my docs"
submodules = third/a
link = . -> engine
link = Makefile -> build/Makefile
copy = LICENSE -> LICENSE
description = 'Issue #1'
owner = tools

[component "libA"]
version = >=1.0,<2
required-by = libB libC
`

func load(config, local, alt string) (*meta.Project, error) {
	parsed, err := meta.ParseConfig("project.cfg", []byte(config))
	if err != nil {
		return nil, err
	}
	overrides, err := meta.ParseLocal("local", []byte(local))
	if err != nil {
		return nil, err
	}
	return parsed.Project(overrides, alt)
}

func mustLoad(t interface{ Fatalf(string, ...any) }, config, local, alt string) *meta.Project {
	project, err := load(config, local, alt)
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, config)
	}
	return project
}

// withoutPositions returns the components as they would be wherever their lines stood.
func withoutPositions(project *meta.Project) []meta.Component {
	for i := range project.Components {
		c := &project.Components[i]
		c.At, c.PathAt, c.URLAt = meta.Position{}, meta.Position{}, meta.Position{}
		for _, mappings := range [][]meta.Mapping{c.Links, c.Copies} {
			for j := range mappings {
				mappings[j].At = meta.Position{}
			}
		}
	}
	return project.Components
}

func expectEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func expectProblem(t *testing.T, err error, want string) {
	t.Helper()
	if _, typed := errors.AsType[*meta.Problem](err); !typed || !strings.Contains(err.Error(), want) {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}

func TestFormatV2(t *testing.T) {
	at := func(line int) meta.Position { return meta.Position{File: "project.cfg", Line: line} }
	const url = "https://example.com/engine.git#frag;x"
	expectEqual(t, mustLoad(t, shopV2, "", ""), &meta.Project{
		Variables: map[string]string{"team": "core"},
		Name:      "shop", MergePolicy: meta.PolicyAncestry, SnapshotStyle: snapshot.Spaced,
		Registries: []meta.Registry{{Name: "acme", URL: "https://example.com/registry.git"}},
		Components: []meta.Component{{
			Name: "engine", Path: "libs/engine", URL: url, SharedURL: url, Branch: "stable", Subsets: []string{"core", "docs"},
			Optional: true, Depth: 1, Filter: "blob:none", Sparse: []string{"src", "my docs"},
			Submodules:  meta.Submodules{Only: []string{"third/a"}},
			Links:       []meta.Mapping{{Source: ".", Dest: "engine", At: at(20)}, {Source: "Makefile", Dest: "build/Makefile", At: at(21)}},
			Copies:      []meta.Mapping{{Source: "LICENSE", Dest: "LICENSE", At: at(22)}},
			Description: "Issue #1", Variables: map[string]string{"team": "core", "owner": "tools"},
			At: at(10), PathAt: at(11), URLAt: at(12),
		}, {
			Name: "libA", Path: "libA", Version: ">=1.0,<2", RequiredBy: []string{"libB", "libC"},
			Variables: map[string]string{"team": "core"}, At: at(26), PathAt: at(26),
		}},
	})
}

func TestFilesReadTheSameHoweverTheyAreSaved(t *testing.T) {
	for name, save := range map[string]*strings.Replacer{
		"CRLF":            strings.NewReplacer("\n", "\r\n"),
		"CR":              strings.NewReplacer("\n", "\r"),
		"tabs":            strings.NewReplacer("Two\n", "Two\n", " = ", "\t=\t", "\n", "\t\n\t", "component ", "component\t"),
		"no spaces":       strings.NewReplacer(" = ", "=", "component ", "component"),
		"spaced headers":  strings.NewReplacer("[c", "[ c", "\"]", "\" ]  # a comment"),
		"no-break spaces": strings.NewReplacer(" = ", "\u00a0=\u00a0"),
		"letter case":     strings.NewReplacer("[component", "[Component", "[project", "[PROJECT", "\nurl", "\nURL", "\npath", "\nPath", "true", "TRUE"),
	} {
		t.Run(name, func(t *testing.T) {
			for _, config := range []string{shopV2, shopV1} {
				saved := "\ufeff" + save.Replace(strings.TrimSuffix(config, "\n"))
				expectEqual(t, mustLoad(t, saved, "", ""), mustLoad(t, config, "", ""))
			}
		})
	}
}

func TestBadInputNamesLineCauseAndFix(t *testing.T) {
	const a = "[component \"a\"]\nurl = u\n"
	for config, want := range map[string]string{
		"url = u\n":                        `project.cfg:1: "url" stands before any section`,
		"[component \"a\"\n":               "project.cfg:1: the header \"[component \\\"a\\\"\" lacks a closing ]",
		"[component]\n":                    "project.cfg:1: [component] has no name",
		"[component “a”]\n":                "typographic quotes",
		"[component \"-a\"]\n":             `project.cfg:1: the name "-a" starts with '-'`,
		"[compnent \"a\"]\n":               "project.cfg:1: there is no section [compnent \"a\"]\ndid you mean [component \"a\"]?",
		"[submodule \"a\"]\nurl = u\n":     `did you mean [component "a"]?`,
		"[project \"a\"]\n":                "project.cfg:1: [project] takes no name",
		"[component \"a\"]\n":              `project.cfg:1: the component "a" has no url`,
		"[component \"a\"]\nulr = u\n":     "project.cfg:2: the component \"a\" has no url, and \"ulr\" is not a known key\ndid you mean \"url\"?",
		"[component \"a\"]\nurl: x?a=b\n":  `project.cfg:2: "url: x?a" is not a key`,
		"[component \"a\"]\nurl u\n":       `project.cfg:2: "url u" is not a setting`,
		"[project]\nformat = 3\n":          "project.cfg:2: the file is in format 3, and this version reads formats up to 2\nupgrade",
		"[project]\nformat = 9\n?? new\n":  "project.cfg:2: the file is in format 9",
		"[project]\nformat = 2\n[[x]]\n":   "project.cfg:3: [[x]] is a nested section",
		"[registry \"r\"]\n":               `project.cfg:1: [registry "r"] has no url`,
		a + "\n" + a:                       `project.cfg:4: [component "a"] is given twice: here and on line 1`,
		a + "URL = v\n":                    `project.cfg:3: "URL" is given twice: here and on line 2`,
		a + "depth = -1\n":                 `project.cfg:3: depth cannot be "-1"`,
		a + "optional = maybe\n":           "project.cfg:3: optional cannot be \"maybe\"\nwrite true or false",
		a + "vcs = hg\n":                   "write one of: git, bzr",
		a + "skip = true\n":                "project.cfg:3: skip belongs in the local file",
		a + "link = x\n":                   "write link = SOURCE -> DEST",
		a + "branch = \"x\n":               "project.cfg:3: the quote",
		a + "description = \"\"\"x\ny\n":   `project.cfg:3: the value that opens with """ is never closed`,
		a + "<<<<<<< HEAD\n":               "project.cfg:3: the file has an unresolved merge conflict",
		a + "description = caf\xe9\n":      "project.cfg:3: byte 0xE9 is not UTF-8",
		"\xff\xfe[\x00":                    "project.cfg:1: the file is in UTF-16LE",
		a + "path = ../x\n":                `project.cfg:3: the path "../x" leaves the project`,
		a + "path = .\n":                   `project.cfg:3: the path "." is the project's own directory`,
		"[component \".git\"]\nurl = u\n":  `project.cfg:1: the path ".git" has a part that a file system may read as .git`,
		a + "link = ../x -> x\n":           `project.cfg:3: the path "../x" leaves the component`,
		a + "copy = x -> .git/hooks/x\n":   "project.cfg:3: the path \".git/hooks/x\" has a part",
		a + "copy = x -> a\n":              `project.cfg:3: the path "a" is already taken at project.cfg:1`,
		a + "link = x -> l\ncopy=y->l/z\n": `project.cfg:4: the path "l/z" passes through the link or copy at project.cfg:3`,
		a + "[component \"A\"]\nurl = u\n": `project.cfg:3: the path "A" differs from "a" at project.cfg:1 only in letter case`,
		a + "branch = -f\n":                `project.cfg:3: the branch "-f" starts with '-'`,
		a + "revision = a\x1bb\n":          `project.cfg:3: the revision "a\x1bb" holds a control character`,
		a + "filter = --x\n":               `project.cfg:3: the filter "--x" starts with '-'`,
		a + "sparse = a ./--x\n":           `project.cfg:3: the path "--x" starts with '-'`,
		a + "submodules = ../x\n":          `project.cfg:3: the path "../x" leaves`,
		"[component \"a\"]\nurl = ext::x":  "project.cfg:2: the URL \"ext::x\" uses the ext transport",
	} {
		_, err := load(config, "", "")
		expectProblem(t, err, want)
	}
}

func TestALinkMayDifferFromADirectoryOnlyInCaseWhereTheSystemTellsThemApart(t *testing.T) {
	_, err := load("[component \"build/make\"]\nurl = u\nlink = bazel.BUILD -> BUILD\n", "", "")
	expectEqual(t, err != nil, runtime.GOOS == "darwin" || runtime.GOOS == "windows")
}

func TestWarnings(t *testing.T) {
	project := mustLoad(t, "[project]\nmerge_policy = strict\n[notes]\n[import \"x\"]\n[component \"a\"]\nurl = u\npth = x\nowner = me\n", "", "")
	var got []string
	for _, warning := range project.Warnings {
		got = append(got, warning.Error())
	}
	expectEqual(t, got, []string{
		"project.cfg:2: \"merge_policy\" is not a known key, and is kept as a variable for run\ndid you mean \"merge-policy\"?",
		"project.cfg:3: the unknown section [notes] is ignored",
		"project.cfg:7: \"pth\" is not a known key, and is kept as a variable for run\ndid you mean \"path\"?",
	})
}

func TestCheckComponentsReportsAtTheirOwnPositions(t *testing.T) {
	at := func(line int) meta.Position { return meta.Position{File: "west.yml", Line: line} }
	good := meta.Component{Name: "a", URL: "u", At: at(1)}
	if err := meta.CheckComponents([]meta.Component{good}); err != nil {
		t.Error(err)
	}
	expectProblem(t, meta.CheckComponents([]meta.Component{{Name: "b", URL: "-u", At: at(2), URLAt: at(3)}}), "west.yml:3: the URL")
	expectProblem(t, meta.CheckComponents([]meta.Component{good, {Name: "b", URL: "u", Path: "A", At: at(2)}}), `west.yml:2: the path "A" differs`)
}

func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

const manyComponents = "[component \"c%d\"]\npath = libs/c%[1]d\nurl = https://example.com/%[2]d.git\n\n"

// pastLimits are small enough to build, and would take far more to load.
var pastLimits = map[string]func() string{
	"components":        func() string { return repeat(meta.MaxComponents+1, manyComponents) },
	"listed components": func() string { return "[PROJECT]\nCOMPONENTS = " + repeat(meta.MaxComponents+1, "%d-%d ") },
	"size":              func() string { return strings.Repeat("\n", meta.MaxFileSize+1) },
	"sections":          func() string { return strings.Repeat("[a]\n", 4<<20) },
	"settings":          func() string { return strings.Repeat("[a]\n"+strings.Repeat("k=\n", 1025), 5000) },
	"a list":            func() string { return "[component \"a\"]\nsubsets = " + strings.Repeat("a ", 7<<20) },
	"lists": func() string {
		return repeat(80, "[component \"%d-%d\"]\nurl=u\nsparse="+strings.Repeat("a ", 100_000)+"\n")
	},
	"doubling templates": func() string {
		return "[component \"a\"]\nBRANCH_URL = {v0}\nv30 = x\n" + repeat(30, "v%d = {v%d}{v%[2]d}{v%[2]d}\n")
	},
	"a long default": func() string {
		return "[COMPONENTS]\nBRANCH_URL = " + strings.Repeat("x", 4000) + "{COMPONENT}\n" + repeat(meta.MaxComponents, "[component \"%d-%d\"]\n")
	},
	"inherited variables": func() string {
		return "[project]\n" + repeat(20_000, "v%d = %d\n") + repeat(20_000, "[component \"%d\"]\nurl=u\nown=%d\n")
	},
	"inherited v1 variables": func() string {
		return "[COMPONENTS]\nBRANCH_URL = u\n" + repeat(20_000, "v%d = {w%d}\n") + repeat(20_000, "[component \"%d-%d\"]\n")
	},
}

func TestInputPastALimitIsRefused(t *testing.T) {
	for name, config := range pastLimits {
		t.Run(name, func(t *testing.T) {
			_, err := load(config(), "", "")
			expectProblem(t, err, "the limit of")
		})
	}
}

func BenchmarkPastALimit(b *testing.B) {
	for name, build := range pastLimits {
		b.Run(name, func(b *testing.B) {
			config := build()
			for b.Loop() {
				if _, err := load(config, "", ""); err == nil {
					b.Fatal("accepted")
				}
			}
		})
	}
}

func BenchmarkLoad(b *testing.B) {
	for _, n := range []int{1000, meta.MaxComponents} {
		for format, config := range map[string]string{
			"v2": repeat(n, manyComponents),
			"v1": "[COMPONENTS]\nRELPATH = libs/{COMPONENT}\nBRANCH_URL = {base}/{COMPONENT}\nbase = https://example.com\n" + repeat(n, "[component \"c%d\"]\nBRANCHES = b%d\n"),
		} {
			b.Run(fmt.Sprint(format, "-", n), func(b *testing.B) {
				for b.Loop() {
					mustLoad(b, config, "", "")
				}
			})
		}
	}
}
