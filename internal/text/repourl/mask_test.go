package repourl

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

func TestMask(t *testing.T) {
	for text, want := range map[string]string{
		"fatal: 'https://me:p@ss@example.com/x' and ssh://git@example.com/y": "fatal: 'https://me:***@example.com/x' and ssh://git@example.com/y",
		"https://a:1@example.com/x https://b:2@server/y":                     "https://a:***@example.com/x https://b:***@server/y",
		"https://me:pw@example.com/a@b.git: ask me@example.com":              "https://me:***@example.com/a@b.git: ask me@example.com",
		"https://me:pw@example.com/@scope/a":                                 "https://me:***@example.com/@scope/a",
		"https://me:pw@example.com or me@example.com":                        "https://me:***@example.com or me@example.com",
		"https://me:p@ss/word@example.com":                                   "https://me:***@example.com",
		"https://me@example.com:a/b@example.com/x":                           "https://me@example.com:***@example.com/x",
		"https://me:12/ab@example.com/x":                                     "https://me:***@example.com/x",
		"https://me:a://b@[::1]:8/x":                                         "https://me:***@[::1]:8/x",
		"https://me:a@b c@example.com":                                       "https://me:***@example.com",
		"stat /work/https:/me:p@s/s@example.com/x: no such file":             "stat /work/https:/me:***@example.com/x: no such file",
		"docker://me:pw@example.com/a:1@sha256:1f0c":                         "docker://me:***@example.com/a:1@sha256:1f0c",
		"https://:pw@example.com/x":                                          "https://:***@example.com/x",
		"HTTPS://abcdefghij0123456789abcdef@example.com/x":                   "HTTPS://***@example.com/x",
		"https://abcdefghij0123456789abcdef@example.com:8443/x":              "https://***@example.com:8443/x",
		"https://glpat-short@example.com/x":                                  "https://***@example.com/x",
		"https://T0KENabc@example.com/x":                                     "https://***@example.com/x",
		"https://short:x-oauth-basic@example.com/x":                          "https://***:***@example.com/x",
	} {
		if got := Mask(text); got != want {
			t.Errorf("Mask(%q) = %q", text, got)
		}
	}
}

func TestMaskLeavesHarmlessText(t *testing.T) {
	for _, text := range []string{
		"https://example.com/a@b me@example.com",
		"https://example.com:8443/a@b/c.git",
		"https://example.com:8443/users/me@example.com/a.git",
		"http://127.0.0.1:8080?to=me@example.com",
		"https://example.com?a-long-query-with-an-address=me@example.com",
		"http://server:3000/a@v1.2 by Ann <ann@example.com>",
		"http://server:8080 or mail me@example.com",
		"http://[::1]:8080/a@b/c",
		"cannot reach https://example.com: ask me@example.com",
		"ssh://git@example.com:22/a@b/c git@example.com:a/b",
		"http://server:80/a and https://me@example.com/b",
		"https://Ann1984@example.com/a",
		"file:///srv/a:b@c/d",
		"http://{host}:{port}/users/me@example.com/x",
		"http://localhost:$PORT/a by me@example.com",
		"http://server:%d/a@v1",
		`url: "http://%s:%d/api", mail: "me@example.com"`,
		"uses: docker://alpine:3.8@sha256:1f0c",
		"file://C:/Users/me@example.com/x",
		"server:/srv/a:b@example.com/x",
		"https://example.com:8443\nme@example.com/x",
	} {
		if got := Mask(text); got != text {
			t.Errorf("Mask(%q) = %q", text, got)
		}
	}
}

// passwords draws from the characters that mean something in a URL, in a shell and in JSON.
func passwords() *rapid.Generator[string] {
	pieces := []string{"@", "/", ":", "#", "?", "%", "%40", `"`, "'", `\`, " ", "\t", "é", "密", "\u2028", "<", "&", "[", ".", "://", "12", "Zq", "x"}
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 10), func(drawn []string) string { return strings.Join(drawn, "") })
}

func TestMaskHidesAnyPassword(t *testing.T) {
	spellings := []func(string) string{func(url string) string { return url }, strconv.Quote, refusal.Word}
	rapid.Check(t, func(t *rapid.T) {
		front := rapid.SampledFrom([]string{"https://me:", "bzr+ssh://ann:", "http://:"}).Draw(t, "front")
		back := rapid.SampledFrom([]string{"@example.com/a.git", "@127.0.0.1:8080/a", "@[::1]/a", "@example.com/a@v1"}).Draw(t, "back")
		around := rapid.SampledFrom([]string{"%s", "+url = %s\n-x", "%[1]s is not %[1]s", "at %s: ask me@example.com", "ssh://git@example.com:22/x, (%s)"}).Draw(t, "around")
		url := front + passwords().Draw(t, "password") + back
		spelled := rapid.SampledFrom(spellings).Draw(t, "spelling")(url)
		start, end := strings.Index(spelled, front)+len(front), strings.LastIndex(spelled, back)
		text, want := fmt.Sprintf(around, spelled), fmt.Sprintf(around, spelled[:start]+"***"+spelled[end:])

		if got := Mask(text); got != want || Mask(got) != got {
			t.Fatalf("Mask(%q) = %q, and then %q", text, got, Mask(got))
		}
		if got, want := WithoutSecret(url), front[:strings.Index(front, "://")+3]+back[1:]; got != want {
			t.Fatalf("WithoutSecret(%q) = %q", url, got)
		}
		type document struct {
			List   []string
			Theirs string
		}
		encoded, _ := json.Marshal(document{[]string{"Theirs", text}, text})
		var got document
		if err := json.Unmarshal(MaskJSON(encoded, "Theirs"), &got); err != nil || got.List[1] != want || got.Theirs != text {
			t.Fatalf("MaskJSON(%s) holds %q, %v", encoded, got, err)
		}
	})
}

func TestMaskAboutHidesThePiecesThatGitQuotes(t *testing.T) {
	for _, c := range []struct{ url, said, want string }{
		{"https://me:one@two@example.com/x", "unable to access 'https://two@example.com/x/'", "unable to access 'https://***@example.com/x/'"},
		{"https://me:one@two/three@example.com/x", "Could not resolve host: two", "Could not resolve host: ***"},
		{"ssh://me:host/two@example.com/x", "Could not resolve hostname me:host", "Could not resolve hostname me:***"},
		{"", "'https://two@example.com/x/'\nclone of 'https://me:one@two@example.com/x'", "'https://***@example.com/x/'\nclone of 'https://me:***@example.com/x'"},
		{"https://me:found@example.com/x", "not found", "not found"},
	} {
		if got := MaskAbout(c.said, c.url); got != c.want {
			t.Errorf("MaskAbout(%q, %q) = %q", c.said, c.url, got)
		}
	}
}

func TestBaseNameHoldsNoPieceOfAPassword(t *testing.T) {
	for url, want := range map[string]string{
		"https://me:one/two@example.com":       "example.com",
		"https://me:one@x/two@example.com/":    "example.com",
		"https://me:one/two@example.com/a.git": "a",
		"https://example.com:8443/a@b.git":     "a@b",
	} {
		if got := BaseName(url); got != want {
			t.Errorf("BaseName(%q) = %q", url, got)
		}
	}
}

func TestWithoutLoginKeepsOnlyAnSSHUser(t *testing.T) {
	for url, want := range map[string]string{
		"https://me@example.com/a.git":                   "https://example.com/a.git",
		"https://me:se/cret@example.com/a.git":           "https://example.com/a.git",
		"http://me:secret@localhost:8080/a":              "http://localhost:8080/a",
		"ssh://git:secret@example.com/a.git":             "ssh://git@example.com/a.git",
		"https://example.com/@scope/a.git":               "https://example.com/@scope/a.git",
		"git@example.com:a.git":                          "git@example.com:a.git",
		"https://me:pw@git.example.com/me@example.com/a": "https://git.example.com/me@example.com/a",
		"https://server:8443/me@example.com/a":           "https://server:8443/me@example.com/a",
		"https://[::1]:8443/me@example.com/a":            "https://[::1]:8443/me@example.com/a",
		"ssh://git@server:7999/~me@example.com/a":        "ssh://git@server:7999/~me@example.com/a",
	} {
		if got := WithoutLogin(url); got != want {
			t.Errorf("%s: got %s, want %s", url, got, want)
		}
	}
}
