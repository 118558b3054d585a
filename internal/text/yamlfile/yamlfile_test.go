package yamlfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func parse(t *testing.T, text string) Node {
	t.Helper()
	root, err := Parse("f.yml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func TestValuesStayText(t *testing.T) {
	for _, text := range []string{"1.10", "0123456", "1e10", "0x1F", "2020-01-01", "yes"} {
		root := parse(t, "\ufeff# c\r\n1.0: "+text+"  \r\n")
		if got := root.Get("1.0"); got.Text != text || got.At.String() != "f.yml:2" {
			t.Errorf("%s was read as %q at %s", text, got.Text, got.At)
		}
	}
}

func TestAliasesAndMergeKeys(t *testing.T) {
	root := parse(t, "base: &b {url: u, rev: 1}\nlist: &l [x, y]\none:\n  <<: *b\n  rev: 2\n  groups: *l\n")
	one := root.Get("one")
	groups := new(Reader).Texts(one.Get("groups"))
	if one.Get("url").Text != "u" || one.Get("rev").Text != "2" || !slices.Equal(groups, []string{"x", "y"}) {
		t.Errorf("got %+v", one)
	}
}

func TestLastOfTwoEqualKeysWins(t *testing.T) {
	root := parse(t, "a: 1\na: 2\n")
	if root.Get("a").Text != "2" || len(root.Children) != 1 || root.Shadowed[0].At.Line != 1 {
		t.Errorf("got %+v", root)
	}
}

func TestWrongShapeNamesKeyAndLine(t *testing.T) {
	root := parse(t, "a: ~\nb:\n  - x\n")
	var reader Reader
	if text := reader.Text(root.Get("a").Get("deeper")); text != "" || reader.Err != nil {
		t.Errorf("an absent value gave %q, %v", text, reader.Err)
	}
	if err := root.Get("b").Expect(Scalar); fmt.Sprint(err) != `f.yml:2: "b" must hold a single value, not a list` {
		t.Errorf("got %v", err)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	bomb := []string{"a0: &a0 [x, x]"}
	for i := 1; i < 40; i++ {
		bomb = append(bomb, fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]", i, i-1))
	}
	for text, want := range map[string]string{
		"a:\n  b: 1\n\tc: 2\n":       "f.yml:3: this line is indented with a tab",
		"a:\n\tb: 1\n":               "f.yml:2: this line is indented with a tab",
		"a:\n  b:\u00a01\n  c: 2\n":  "f.yml:2: this line holds a no-break space",
		"a: 1\nb: c: d\n":            "f.yml:2: not valid YAML: mapping values",
		"a: 1\nb: [x\n":              "f.yml:2: not valid YAML: did not find expected ','",
		"a: 1\nb: *nowhere\n":        "f.yml:2: not valid YAML: unknown anchor",
		"a: 1\n\nb: \x01\n":          "f.yml:3: not valid YAML: control characters",
		"a: 1\nb: &b [*b]\n":         "f.yml:2: the alias *b stands inside",
		"a: 1\n[x]: 2\n":             "f.yml:2: a key must be a single value",
		"a: 1\nb:\n  <<: 3\n":        `f.yml:3: "<<" must hold a set of keys`,
		"\xff\xfea\x00":              "f.yml:1: the file is in UTF-16LE",
		strings.Join(bomb, "\n"):     "f.yml:18: with the alias *a16, the aliases of this file expand",
		strings.Repeat("[", 100_000): "f.yml:1: not valid YAML: exceeded max depth",
	} {
		if _, err := Parse("f.yml", []byte(text)); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%.30q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("base: &b {url: u, rev: 1.10}\nlist: &l [x, 'y', ~]\none:\n  <<: [*b]\n  groups: *l\n  text: |\n    a\n"))
	f.Add([]byte("a:\r\n\tb: *nowhere\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		root, err := Parse("f.yml", data)
		if err == nil {
			if size := len(root.OneLine()); size > 10*(maxAliased+len(data)) {
				t.Fatalf("it stands for %d bytes", size)
			}
		} else if place, _, _ := strings.Cut(err.Error(), ": "); !strings.HasPrefix(place, "f.yml:") {
			t.Fatalf("no line in %v", err)
		}
	})
}
