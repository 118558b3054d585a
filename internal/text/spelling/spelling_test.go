package spelling

import "testing"

func TestNearest(t *testing.T) {
	keys := []string{"path", "url", "revision", "branch", "os", "j"}
	for word, want := range map[string]string{
		"pth": "path", "ulr": "url", "revison": "revision", "BRANCH": "branch", "owner": "", "x": "",
		"ul": "url", "OS": "os", "cs": "", "js": "",
	} {
		if got := Nearest(word, keys); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
