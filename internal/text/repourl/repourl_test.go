package repourl

import "testing"

func TestResolve(t *testing.T) {
	for _, c := range []struct{ base, url, want string }{
		{"https://example.com/shop/root.git", "../engine.git", "https://example.com/shop/engine.git"},
		{"https://example.com/shop/root.git/", "./engine", "https://example.com/shop/root.git/engine"},
		{"https://example.com/shop/root", "../../labs/engine", "https://example.com/labs/engine"},
		{"git@example.com:shop/root.git", "../engine.git", "git@example.com:shop/engine.git"},
		{"git@example.com:root.git", "../engine.git", "git@example.com:engine.git"},
		{"example.com:/srv/root.git", "../engine.git", "example.com:/srv/engine.git"},
		{"git@[::1]:shop/root", "../engine", "git@[::1]:shop/engine"},
		{"file:///srv/root/.git", "../engine", "file:///srv/engine"},
		{"https://me:a//b@example.com/root", "../engine", "https://me:a//b@example.com/engine"},
		{"/srv/root", "../engine", "/srv/engine"},
		{"/srv/root", "lp:engine", "lp:engine"},
	} {
		if got, err := Resolve(c.base, c.url); got != c.want || err != nil {
			t.Errorf("Resolve(%q, %q) = %q, %v; want %q", c.base, c.url, got, err, c.want)
		}
	}
	if got, err := Resolve("https://example.com/root", "../../other.example/x"); err == nil {
		t.Errorf("a relative URL left its server: %q", got)
	}
}

func TestSame(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"https://Example.com/a/b.git", "git@example.com:a/b", true},
		{"ssh://me@example.com/a/b/", "https://example.com/a/b", true},
		{"file:///srv/a.git", "/srv/a.git", true},
		{"/srv/a/.git", "/srv/a", true},
		{"https://example.com/a/b", "https://example.com/a/c", false},
		{"http://example.com:1/a", "http://example.com:2/a", false},
	} {
		if got := Same(c.a, c.b); got != c.want {
			t.Errorf("Same(%q, %q) = %v", c.a, c.b, got)
		}
	}
}
