package newt

import (
	"slices"
	"strings"
	"testing"
)

func TestWithoutCutsOutWholeDescriptorsOrNothing(t *testing.T) {
	const (
		top    = "repo.versions: {1.0.0: one}\n"
		boot   = "  boot:\n    type: git\n    url: b\n    vers: {one: 1.0.0}\n"
		nimble = "  nimble: {type: git, url: n, vers: 1.0.0} # radio\n"
		rest   = "repo.submodules: ''\n"
		listed = top + "repo.deps:\n" + boot + nimble + rest
		inline = top + "repo.deps: {boot: {type: git, url: b}, nimble: {type: git, url: n}}\n"
	)
	for _, c := range []struct{ file, leftOut, want string }{
		{listed, "", listed},
		{listed, "boot", top + "repo.deps:\n" + nimble + rest},
		{listed, "nimble", top + "repo.deps:\n" + boot + rest},
		{listed, "boot nimble", top + rest},
		{inline, "boot", inline},
		{inline, "boot nimble", top},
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
