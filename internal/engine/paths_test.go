package engine

import (
	"reflect"
	"slices"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

func TestADirectorySortsRightBeforeWhatLiesInIt(t *testing.T) {
	paths := []string{"a-b", "a/b/c", "a.c", "a", "a/b", "B"}
	slices.SortFunc(paths, comparePaths)
	if want := []string{"B", "a", "a/b", "a/b/c", "a-b", "a.c"}; !slices.Equal(paths, want) {
		t.Errorf("got %q, want %q", paths, want)
	}
}

func TestLevelsFollowNestingAndNotLength(t *testing.T) {
	got := levels(map[string]bool{"x/y/z": true, "a": true, "a/b/c": true, "a/b/c/d": true, "ab": true})
	if want := [][]string{{"a", "ab", "x/y/z"}, {"a/b/c"}, {"a/b/c/d"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheOrderThatDecidesARevision(t *testing.T) {
	for _, row := range []struct {
		config meta.Component
		pin    string
		want   string
		by     Authority
	}{
		{meta.Component{Revision: "v2", LocalRevision: true, Branch: "mine", LocalBranch: true}, "pin", "v2", ByLocal},
		{meta.Component{Revision: "v1", Branch: "mine", LocalBranch: true}, "pin", "", ByLocal},
		{meta.Component{Revision: "v1", Branch: "stable"}, "pin", "v1", ByConfig},
		{meta.Component{Branch: "stable"}, "pin", "pin", BySnapshot},
		{meta.Component{Branch: "stable"}, "", "", ByBranch},
	} {
		if got, by := wanted(&row.config, vcs.Revision(row.pin)); got != row.want || by != row.by {
			t.Errorf("%+v with pin %q gave %q by %s, want %q by %s", row.config, row.pin, got, by, row.want, row.by)
		}
	}
}
