package github

import "testing"

func TestRoots(t *testing.T) {
	for site, want := range map[string][2]string{
		"https://GitHub.com":            {"https://api.github.com", "https://api.github.com"},
		"https://shop.ghe.com":          {"https://api.shop.ghe.com", "https://api.shop.ghe.com"},
		"https://git.example:8443":      {"https://git.example:8443/api/v3", "https://git.example:8443/api"},
		"https://git.example/a.ghe.com": {"https://git.example/a.ghe.com/api/v3", "https://git.example/a.ghe.com/api"},
	} {
		if rest, graphQL := roots(site); [2]string{rest, graphQL} != want {
			t.Errorf("%s: got %s and %s, want %s", site, rest, graphQL, want)
		}
	}
}
