package workspace

import (
	"slices"
	"testing"
)

func TestAPathReachesOnlyTheRepositoriesThatCanMatch(t *testing.T) {
	for _, c := range []struct {
		path, limit string
		paths       []string
		mayMatch    bool
	}{
		{"libs/net", ".", nil, true},
		{"libs/net", "libs", nil, true},
		{"libs/net", "libs/net", nil, true},
		{"libs/net", "libs/network", nil, false},
		{"libs/network", "libs/net", nil, false},
		{"libs/net", "libs/net/src", []string{"./src"}, true},
		{"libs/net", "*.c", []string{"*.c"}, true},
		{"libs/net", "libs/*.c", []string{"*.c"}, true},
		{"libs/net", "libs/*/README", []string{"*/README", "./README"}, true},
		{"libs/net", "libs/n?t/README", []string{"./README"}, true},
		{"libs/net", "libs/[!a-m]et/*.c", []string{"./*.c", "*.c"}, true},
		{"libs/net", "libs/[a-m]et/*.c", nil, false},
		{"libs/net", "libs/*t/README", []string{"*t/README", "./README"}, true},
		{"libs/net", "*/net/README", []string{"*/net/README", "./net/README", "./README"}, true},
		{"libs/net", "docs/*.md", nil, false},
		{".", ":odd", []string{"./:odd"}, true},
	} {
		if paths, mayMatch := PathspecsIn(c.path, []string{c.limit}); mayMatch != c.mayMatch || !slices.Equal(paths, c.paths) {
			t.Errorf("%q in %q: got %q, %v; want %q, %v", c.limit, c.path, paths, mayMatch, c.paths, c.mayMatch)
		}
	}
}
