package engine

import (
	"reflect"
	"testing"
)

func TestLevelsFollowNestingAndNotLength(t *testing.T) {
	got := levels(map[string]bool{"x/y/z": true, "a": true, "a/b/c": true, "a/b/c/d": true, "ab": true})
	if want := [][]string{{"a", "ab", "x/y/z"}, {"a/b/c"}, {"a/b/c/d"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
