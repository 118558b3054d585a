package trust

import (
	"context"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	const server = "https://me:secret@example.com/shop.git"
	for _, c := range []struct {
		url, origin, allow string
		isRefused          bool
	}{
		{"/home/me/private", server, "", true},
		{"file:///home/me/private", server, "", true},
		{"FILE:///home/me/private", "git@example.com:shop.git", "", true},
		{"~/private", server, "user", true},
		{"private", server, "never", true},
		{"/home/me/private", server, "always", false},
		{"/home/me/private", server, "Always", false},
		{"/home/me/private", "/home/me/shop", "never", false},
		{"/home/me/private", "file:///home/me/shop", "", false},
		{"/home/me/private", "", "", false},
		{"https://example.com/engine.git", server, "never", false},
	} {
		settings := func(context.Context, string) (string, error) { return c.allow, nil }
		err := Check(t.Context(), settings, Mention{URL: c.url, Origin: c.origin}, "checkout")
		if (err != nil) != c.isRefused || err != nil && strings.Contains(err.Error(), "secret") {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
