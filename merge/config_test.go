package merge_test

import (
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
)

func TestConfig(t *testing.T) {
	const (
		a = "[component \"a\"]\nurl = ../a\n"
		b = "\n[component \"b\"]\nurl = ../b\n"
		c = "\n[component \"c\"]\nurl = ../c\n"
	)
	crlf := func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }
	for name, test := range map[string]struct{ base, this, other, want, conflict string }{
		"both add a component":    {a, a + b, a + c, a + b + c, ""},
		"both add the same":       {a, a + b, a + b, a + b, ""},
		"both add the file":       {"", a, b[1:], a + b, ""},
		"an insertion stays put":  {a + c, a + "depth = 1\n" + c, a + b + c, a + "depth = 1\n" + b + c, ""},
		"each deletes one":        {a + b + c, a + c, a + b, a, ""},
		"different keys":          {a, a + "depth = 1\n", a + "branch = x # why\n", a + "depth = 1\nbranch = x # why\n", ""},
		"one value, respelt":      {a, a + "branch = x\n", a + "BRANCH=\"x\"\n", a + "branch = x\n", ""},
		"both add links":          {a, a + "link = x -> x\n", a + "link = y -> y\n", a + "link = x -> x\nlink = y -> y\n", ""},
		"THIS's line ends":        {a, "\ufeff" + crlf(a+b), a + c[:len(c)-1], "\ufeff" + crlf(a+b+c), ""},
		"comments of both":        {"# top\n" + a, "# top\n# mine\n" + a, "# theirs\n" + a, "# mine\n# theirs\n" + a, ""},
		"a last comment stays 1":  {a + "\n# end\n", a + "\n# end\n" + b, a + "\n# end\n" + c, a + "\n# end\n" + b + c, ""},
		"deletion beats a remark": {a + b, a, a + b[:len(b)-1] + " # old\n", a, ""},
		"two values": {
			a, a + "branch = x\n", a + "branch = y\n" + b,
			a + "<<<<<<< ours\nbranch = x\n=======\nbranch = y\n>>>>>>> theirs\n" + b, `both sides changed "branch" in [component "a"]`,
		},
		"a key deleted and edited": {
			a + "depth = 1\n", a, a + "depth = 2\n",
			a + "<<<<<<< ours\n=======\ndepth = 2\n>>>>>>> theirs\n", `both sides changed "depth"`,
		},
		"a section deleted and edited": {
			a + b, a + b + "depth = 1\n", a,
			a + "\n<<<<<<< ours" + b + "depth = 1\n=======\n>>>>>>> theirs\n", `[component "b"] was deleted by OTHER`,
		},
		"one path taken by both": {
			a, a + b + "path = x\n", a + c + "path = x\n", a + b + "path = x\n" + c + "path = x\n", `the path "x" is already taken`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			result, err := merge.Config([]byte(test.base), []byte(test.this), []byte(test.other))
			if err != nil || string(result.Data) != test.want {
				t.Errorf("got %v\n%q, want\n%q", err, result.Data, test.want)
			}
			if got := strings.Join(result.Conflicts, "\n"); !strings.Contains(got, test.conflict) || (got == "") != (test.conflict == "") {
				t.Errorf("conflicts = %q, want %q", got, test.conflict)
			}
		})
	}
}

func TestConfigLeavesOtherFilesToATextMerge(t *testing.T) {
	for _, other := range []string{"[COMPONENTS]\nRELPATH = x\n", "oops\n"} {
		if _, err := merge.Config(nil, nil, []byte(other)); !errors.Is(err, merge.ErrNotV2) {
			t.Errorf("%q: error = %v", other, err)
		}
	}
}

func TestConfigKeepsEveryEditOfSidesThatTouchDifferentComponents(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		base, want := "# top\n", map[string]string{}
		for i := range 6 {
			base += fmt.Sprintf("\n# about c%d\n[component \"c%[1]d\"]\nurl = u\n", i)
			want[fmt.Sprint("c", i)] = "u"
		}
		var sides [2]*meta.Editor
		for i := range sides {
			sides[i], _ = meta.Edit("project.cfg", []byte(base))
		}
		for _, i := range rapid.SliceOfDistinct(rapid.IntRange(0, 9), rapid.ID).Draw(t, "touched") {
			side, section := sides[rapid.IntRange(0, 1).Draw(t, "side")], meta.Section{Kind: "component", Name: fmt.Sprint("c", i)}
			if rapid.Bool().Draw(t, "remove") {
				side.Remove(section)
				delete(want, section.Name)
			} else if want[section.Name] = "new"; side.Set(section, "url", "new") != nil {
				t.Fatal("cannot set a URL")
			}
		}
		result, err := merge.Config([]byte(base), sides[0].Bytes(), sides[1].Bytes())
		if err != nil || len(result.Conflicts) > 0 {
			t.Fatalf("%v, %v", result.Conflicts, err)
		}
		merged, err := meta.Edit("project.cfg", result.Data)
		if err != nil {
			t.Fatal(err)
		}
		got := map[string]string{}
		for _, section := range merged.Sections() {
			got[section.Name] = merged.Get(section, "url")
		}
		if !maps.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		for i := range 6 {
			if n := strings.Count(string(result.Data), fmt.Sprintf("# about c%d\n", i)); n != 1 {
				t.Fatalf("the comment on c%d stands %d times in\n%s", i, n, result.Data)
			}
		}
	})
}
