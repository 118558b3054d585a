package relpath

import (
	"slices"
	"testing"
)

func TestADirectorySortsRightBeforeWhatLiesInIt(t *testing.T) {
	paths := []string{"a-b", "a/b/c", "a.c", "a", "a/b", "B"}
	slices.SortFunc(paths, Compare)
	if want := []string{"B", "a", "a/b", "a/b/c", "a-b", "a.c"}; !slices.Equal(paths, want) {
		t.Errorf("got %q, want %q", paths, want)
	}
}
