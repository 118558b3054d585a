package vault

import (
	"strings"
	"testing"
)

// Mirrors are kept for years, so these names must never change.
func TestEachURLHasOnePlace(t *testing.T) {
	for want, urls := range map[string][]string{
		"example.com/team/lib.git": {
			"https://example.com/team/lib", "https://me:secret@Example.com/team/lib.git/", "git@example.com:team/lib.git",
			"ssh://git@example.com:29418/team/lib", "https://example.com/../../team/lib/.git", "https://me:se/cret@example.com/team/lib",
		},
		"_local/srv/lib.git": {"/srv/lib.git", "file:///srv/lib", "/srv/lib/.git"},
	} {
		for _, url := range urls {
			if got := PathOf(url); got != want {
				t.Errorf("%s is at %s, want %s", url, got, want)
			}
		}
	}
}

func TestNoTwoRepositoriesClash(t *testing.T) {
	var places []string
	for _, path := range []string{"", "a", "A", "a/b", "a.git/b", "a b", "a_b", "a%20b", ".git/a", "con", "é", strings.Repeat("x", 300)} {
		place := PathOf("https://example.com/" + path)
		for _, other := range places {
			if strings.HasPrefix(place+"/", other+"/") || strings.HasPrefix(other+"/", place+"/") {
				t.Errorf("%s clashes with %s", place, other)
			}
		}
		if place != strings.ToLower(place) || strings.Contains(place, "/.") || len(place) > 255 {
			t.Errorf("%q is at %s", path, place)
		}
		places = append(places, place)
	}
}
