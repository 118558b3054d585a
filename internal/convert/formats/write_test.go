package formats

import (
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/meta"
)

func TestWhatIsWrittenReadsBack(t *testing.T) {
	none := meta.Submodules{None: true}
	entries := []convert.Entry{
		{Component: meta.Component{Name: "org/a", Path: "a #1", URL: "https://example.com/x/org/a.git", Branch: "1.10", Subsets: []string{"core"}}},
		{Component: meta.Component{Name: "b", Path: "b", URL: "git@example.com:b&c", Branch: "main", Depth: 1, Submodules: none, Filter: "blob:none"}, Pin: id2},
		{Component: meta.Component{
			Name: "manifest", Path: "b/c", URL: "/srv/c", Branch: "refs/tags/no", Subsets: []string{"core"}, Optional: true, Submodules: none,
			Links: []meta.Mapping{{Source: "x", Dest: "y"}},
		}},
		{Component: meta.Component{Name: "d", Path: "d", URL: "lp:d", VCS: meta.Bazaar}, Pin: "me-1"},
	}
	for format, want := range map[Format]struct{ entries, omitted string }{
		Gitmodules: {`
org/a a #1 https://example.com/x/org/a.git branch=1.10
b b git@example.com:b&c branch=main depth=1`, "a Bazaar component|a component inside another|filter|link and copy|submodules = false|subsets"},
		West: {`
org-a a #1 https://example.com/x/org/a.git branch=1.10 in=core,always
b b git@example.com:b&c pin=2222222 depth=1 flat
manifest-2 b/c /srv/c branch=refs/tags/no in=core optional flat`, "a Bazaar component|filter|link and copy"},
		Repos: {`
a #1 a #1 https://example.com/x/org/a.git branch=1.10
b b git@example.com:b&c pin=2222222
b/c b/c /srv/c branch=no
d d lp:d vcs=bzr pin=me-1`, "depth|filter|link and copy|optional|submodules = false|subsets"},
		Repo: {`
org/a.git a #1 https://example.com/x/org/a.git branch=1.10 in=core
b&c b ssh://git@example.com/b&c branch=main pin=2222222 depth=1 flat
c b/c file:///srv/c branch=refs/tags/no in=core optional flat link=x>y`, "a Bazaar component|filter"},
	} {
		data, omissions, err := format.Write(convert.Manifest{Entries: entries})
		if err != nil {
			t.Fatal(err)
		}
		expect(t, testkit.Files{"m": string(data)}, want.entries)
		var omitted []string
		for _, group := range omissions.Grouped() {
			setting, _, _ := strings.Cut(group[0].What, ":")
			omitted = append(omitted, setting)
		}
		if slices.Sort(omitted); strings.Join(omitted, "|") != want.omitted {
			t.Errorf("%s omits %q, want %s", format, omitted, want.omitted)
		}
	}
}
