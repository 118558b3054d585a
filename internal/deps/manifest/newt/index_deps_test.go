package newt

import (
	"slices"
	"strings"
	"testing"
)

func TestWithoutChangesOnlyTheDependencies(t *testing.T) {
	const (
		top    = "repo.versions: {1.0.0: one} # all\n"
		rest   = "repo.submodules: ''\n"
		listed = top + "repo.deps:\n  boot:\n    url: b\n    vers: {one: 1.0.0}\n  nimble: {url: n} # radio\n" + rest
		inline = top + "repo.deps: {boot: {url: b, vers: {one: 1.0.0}}, nimble: {url: n}}\n" + rest
		boot   = top + "repo.deps:\n" + `    "boot": {"url": "b", "vers": {"one": "1.0.0"}}` + "\n" + rest
	)
	for _, c := range []struct{ file, leftOut, want string }{
		{listed, "", listed},
		{listed, "nimble", boot},
		{listed, "boot nimble", top + rest},
		{inline, "nimble", boot},
	} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			index, err := ParseIndex(IndexPath, []byte(strings.ReplaceAll(c.file, "\n", lineEnd)))
			if err != nil {
				t.Fatal(err)
			}
			got := index.Without(func(name string) bool { return slices.Contains(strings.Fields(c.leftOut), name) })
			if want := strings.ReplaceAll(c.want, "\n", lineEnd); string(got) != want {
				t.Errorf("without %s: got %q, want %q", c.leftOut, got, want)
			}
		}
	}
}
