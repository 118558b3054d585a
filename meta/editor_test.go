package meta_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/go-ini/ini"
	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/meta"
)

func component(name string) meta.Section { return meta.Section{Kind: "component", Name: name} }

func mustEdit(t interface{ Fatalf(string, ...any) }, file, text string) *meta.Editor {
	editor, err := meta.Edit(file, []byte(text))
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return editor
}

// untidy draws the lines of a v2 file with components c0, c1..., as people type them.
func untidy(t *rapid.T) []string {
	one := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	newline := one("\n", "\r\n")
	var lines []string
	add := func(line string) {
		for range rapid.IntRange(0, 2).Draw(t, "comments") {
			lines = append(lines, one("", " ", "# a note", "\t; [component \"x\"]")+newline)
		}
		lines = append(lines, one("", "  ", "\t")+line+one("", " ", "  # why")+newline)
	}
	for i := range rapid.IntRange(1, 4).Draw(t, "components") {
		add(fmt.Sprintf(`[%s "c%d"]`, one("component", "Component"), i))
		add(one("url", "URL") + one("=", " = ", "\t=  ") + fmt.Sprintf(one("url%d", `"url%d"`), i))
		add(fmt.Sprintf("depth = %d", i+1))
	}
	lines = append(lines, one("", "# the end"+newline))
	lines[0] = one("", "\ufeff") + lines[0]
	return lines
}

func TestAnEditKeepsEveryOtherByte(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines := untidy(t)
		text := strings.Join(lines, "")
		newline := lines[0][len(strings.TrimRight(lines[0], "\r\n")):]
		expect := func(editor *meta.Editor, err error, want string) {
			if got := string(editor.Bytes()); got != want || err != nil {
				t.Fatalf("%v\nfrom %q\ngot  %q\nwant %q", err, text, got, want)
			}
		}
		editor := mustEdit(t, "project.cfg", text)
		expect(editor, nil, text)
		expect(editor, editor.Set(component("c0"), "url", "new"), strings.NewReplacer(`"url0"`, "new", "url0", "new").Replace(text))

		editor = mustEdit(t, "project.cfg", text)
		depth := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "depth = 1") })
		indent, _, _ := strings.Cut(lines[depth], "depth")
		expect(editor, editor.Set(component("c0"), "branch", "b"), strings.Replace(text, lines[depth], lines[depth]+indent+"branch = b"+newline, 1))
		editor.Unset(component("c0"), "branch")
		expect(editor, nil, text)

		if err := editor.AddComponent(meta.Component{Name: "new", URL: "u"}); err != nil || !strings.HasPrefix(string(editor.Bytes()), text) {
			t.Fatalf("%v: %q", err, editor.Bytes())
		}
		expect(editor, editor.RemoveComponent("new"), text)

		editor.Unset(component("c0"), "depth")
		expect(editor, nil, strings.Replace(text, lines[depth], "", 1))
	})
}

func TestAnyValueRoundTripsOrIsRefused(t *testing.T) {
	values := rapid.OneOf(rapid.String(), rapid.StringMatching("[a\"' #;\\\\\n\t`=%]{0,8}"))
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom([]string{
			"[component \"a\"]\nurl = u", "[component \"a\"]\r\nurl = u\r\ndescription = # it's \"x\"\r\nx = y\r\n",
			"[component \"a\"]\nBRANCH_URL = u\nDESCRIPTION = x#y\n", "[component \"a\"]\rurl = u\r",
		}).Draw(t, "file")
		value, editor := values.Draw(t, "value"), mustEdit(t, "project.cfg", text)
		if err := editor.Set(component("a"), "description", value); err != nil {
			isWritable := !strings.ContainsFunc(value, func(r rune) bool { return r < ' ' && r != '\n' && r != '\t' || r >= 0x7f && r < 0xa0 })
			if string(editor.Bytes()) != text || isWritable && !strings.Contains(value, `"""`) {
				t.Fatalf("%v, and the file is %q", err, editor.Bytes())
			}
		} else if got := mustLoad(t, string(editor.Bytes()), "", "").Components[0].Description; got != value {
			t.Fatalf("%q reads back as %q from %q", value, got, editor.Bytes())
		}
	})
}

func TestAddComponentWritesEveryField(t *testing.T) {
	want := append(withoutPositions(mustLoad(t, shopV2, "", "")), meta.Component{
		Name: "it's odd", Path: "odd", URL: "u ;v", SharedURL: "u ;v", Revision: "r", VCS: meta.Bazaar, Format: "2a", Resolved: "1.4",
		Sparse: []string{"one dir"}, Submodules: meta.Submodules{Only: []string{"no"}}, RequiredBy: []string{"it's, too", "x"},
	}, meta.Component{Name: "bare", Path: "bare", URL: "u", SharedURL: "u", Submodules: meta.Submodules{None: true}})
	editor := mustEdit(t, "project.cfg", "")
	for _, c := range want {
		if err := editor.AddComponent(c); err != nil {
			t.Fatal(err)
		}
	}
	expectEqual(t, withoutPositions(mustLoad(t, string(editor.Bytes()), "", "")), want)
}

func TestWhatIsWrittenReadsTheSameInAnotherINIReader(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		editor := mustEdit(t, "project.cfg", "")
		values := rapid.MapOf(rapid.StringMatching(`[a-z]{1,3}-key`), rapid.StringMatching(`[ a-cé=:/%]{0,9}|[a-c]\n[a-c]|a#b;c`)).Draw(t, "values")
		for key, value := range values {
			if err := editor.Set(component("a b"), key, value); err != nil {
				t.Fatal(err)
			}
		}
		file, err := ini.LoadSources(ini.LoadOptions{SpaceBeforeInlineComment: true}, editor.Bytes())
		if err != nil || !maps.Equal(file.Section(`component "a b"`).KeysHash(), values) {
			t.Fatalf("%v in\n%s", err, editor.Bytes())
		}
	})
}

func TestRemoveKeepsTheCommentsAround(t *testing.T) {
	const a, b = "[component \"a\"]\n# inside\nurl = u\n", "[component \"b\"]\nurl = u\n"
	for text, want := range map[string]string{
		a + "\n" + b:                         b,
		b + "\n" + a:                         b,
		"# top\n\n" + a + "\n# next\n" + b:   "# top\n\n# next\n" + b,
		b + "\n# about a\n" + a + "# last\n": b + "\n# about a\n# last\n",
	} {
		editor := mustEdit(t, "project.cfg", text)
		editor.Remove(component("a"))
		expectEqual(t, string(editor.Bytes()), want)
	}
}

func TestARefusedEditChangesNothing(t *testing.T) {
	for want, edit := range map[string]func(*meta.Editor) error{
		"leaves the project":           func(e *meta.Editor) error { return e.Set(component("engine"), "path", "../x") },
		"cannot be the name":           func(e *meta.Editor) error { return e.Set(component("new"), "a=b", "x") },
		"cannot be written":            func(e *meta.Editor) error { return e.Set(component("new"), "note", "a\rb") },
		"is not a key":                 func(e *meta.Editor) error { return e.Set(component("engine"), "RELPATH", "x") },
		"cannot be given twice":        func(e *meta.Editor) error { return e.SetAll(component("engine"), "url", []string{"a", "b"}) },
		"merge-policy cannot be":       func(e *meta.Editor) error { return e.Set(meta.Section{Kind: "project"}, "merge-policy", "x") },
		`a component "engine" already`: func(e *meta.Editor) error { return e.AddComponent(meta.Component{Name: "engine", URL: "u"}) },
		"which a name cannot":          func(e *meta.Editor) error { return e.AddComponent(meta.Component{Name: "a]", URL: "u"}) },
		`no component "x"`:             func(e *meta.Editor) error { return e.RemoveComponent("x") },
	} {
		for _, text := range []string{shopV2, shopV1} {
			editor := mustEdit(t, "project.cfg", text)
			expectProblem(t, edit(editor), want)
			expectEqual(t, string(editor.Bytes()), text)
		}
	}
}

func TestEditingLocal(t *testing.T) {
	editor := mustEdit(t, "dir/local", "[component \"a\"]\nRELPATH = x\nlink = 1 -> 1\nlink = 2 -> 2")
	for _, err := range []error{
		editor.Set(component("a"), "path", "y"),
		editor.SetAll(component("a"), "link", []string{"3 -> 3"}),
		editor.Set(component("a"), "skip", "true"),
		editor.Set(meta.Section{Kind: "workspace"}, "subsets", meta.JoinList([]string{"core", "my docs"})),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	expectEqual(t, string(editor.Bytes()), "[component \"a\"]\nRELPATH = y\nlink = 3 -> 3\nskip = true\n\n[workspace]\nsubsets = core \"my docs\"\n")
	expectEqual(t, editor.Sections(), []meta.Section{component("a"), {Kind: "workspace"}})
	expectEqual(t, editor.Settings(component("a"))[0], meta.Setting{Key: "RELPATH", Value: "y", At: meta.Position{File: "dir/local", Line: 2}})
	expectEqual(t, meta.SplitList(editor.Get(meta.Section{Kind: "workspace"}, "SUBSETS")), []string{"core", "my docs"})
}

func TestEditingV1(t *testing.T) {
	for name, test := range map[string]struct {
		edit     func(*meta.Editor) error
		replaced []string
		appended string
	}{
		"add": {
			func(e *meta.Editor) error {
				return e.AddComponent(meta.Component{Name: "new", URL: "lp:new", Branch: "b", Subsets: []string{"docs", "extra"}})
			},
			[]string{"manual, net", "manual, net, new", "docs = manual", "docs = manual new", "net manual\n", "net manual\nextra = new\n"},
			"\n[component \"new\"]\nRELPATH = new\nBRANCH_URL = lp:new\nBRANCHES = b\nVCS = bzr\n",
		},
		"remove": {
			func(e *meta.Editor) error { return e.RemoveComponent("engine") },
			[]string{
				"root, engine,", "root,", "next = engine:next", "next = ", "core = engine ", "core = ",
				shopV1[strings.Index(shopV1, `[component "engine"]`):strings.Index(shopV1, "\n[subproject")], "",
			}, "",
		},
		"move": {func(e *meta.Editor) error { return e.Set(component("manual"), "path", "m") }, []string{`"docs/manual"#why`, "m #why"}, ""},
		"move one that has no section": {
			func(e *meta.Editor) error { return e.Set(component("net"), "path", "n") }, nil, "\n[component \"net\"]\nRELPATH = n\n",
		},
		"follow another branch": {
			func(e *meta.Editor) error { return e.Set(component("engine"), "branch", "next") }, []string{"trunk next", "next trunk"}, "",
		},
	} {
		t.Run(name, func(t *testing.T) {
			editor := mustEdit(t, "project.cfg", shopV1)
			if err := test.edit(editor); err != nil {
				t.Fatal(err)
			}
			expectEqual(t, string(editor.Bytes()), strings.NewReplacer(test.replaced...).Replace(shopV1)+test.appended)
			expectEqual(t, len(mustLoad(t, string(editor.Bytes()), "", "next").Warnings), 0)
		})
	}
}

func TestMovingInV1KeepsAURLThatCameFromThePath(t *testing.T) {
	editor := mustEdit(t, "project.cfg", "[COMPONENTS]\nBRANCH_URL = host/{RELPATH}\nBRANCHES = b\n[component \"a\"]\n[[b]]\nRELPATH = old\n")
	if err := editor.Set(component("a"), "path", "new"); err != nil {
		t.Fatal(err)
	}
	expectEqual(t, describe(mustLoad(t, string(editor.Bytes()), "", "")), []string{"a new host/old b@ bzr []"})
}

func TestV1RefusesWhatItCannotHold(t *testing.T) {
	editor := mustEdit(t, "project.cfg", "[PROJECT]\nCOMPONENTS = a\n[component \"unlisted\"]\n")
	for _, err := range []error{
		editor.Set(component("a"), "depth", "1"),
		editor.AddComponent(meta.Component{Name: "b", URL: "host/{x}"}),
		editor.RemoveComponent("a"),
	} {
		expectProblem(t, err, "git scmproj migrate")
	}
}

func BenchmarkAdd1500Components(b *testing.B) {
	for b.Loop() {
		editor := mustEdit(b, "project.cfg", "")
		for i := range 1500 {
			name := fmt.Sprint("device/c", i)
			if err := editor.AddComponent(meta.Component{Name: name, Path: name, URL: "https://example.com/" + name, Branch: "main"}); err != nil {
				b.Fatal(err)
			}
		}
	}
}
