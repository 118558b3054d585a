package text_test

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/text/exactjson"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/trailer"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// FuzzSmallReaders gives one text to each reader of a line or two.
func FuzzSmallReaders(f *testing.F) {
	f.Add("https://me:p@s/s@[::1]:8/a.git and git@example.com:a/b")
	f.Add("hg::ssh://%2Dx/../y")
	f.Add("a/.G\u200cit./../b\\c")
	f.Add("Fix\r\n\r\nBug: 1\n  more\nChange-Id: Iold\nSigned-off-by: A\n")
	f.Add(`next: (cd 'a b' && git -C c status) | git -c x=y scmproj ...`)
	f.Add(`{"a\u0000e9":["\u0000", "x://a:b@c.d/e"]}`)
	f.Fuzz(func(t *testing.T, text string) {
		checkURL(t, text)
		checkPath(t, text)
		checkMessage(t, text)
		checkAdvice(t, text)
		checkJSON(t, text)
	})
}

func checkURL(t *testing.T, url string) {
	if bare := repourl.WithoutSecret(url); bare != url && repourl.Mask(url) == url && !strings.Contains(url, "***") && strings.HasPrefix(url, "https://") {
		t.Errorf("Mask shows what WithoutSecret leaves out of %q", bare)
	}
	if vet.URL(url) == nil && (strings.HasPrefix(url, "-") || strings.ContainsAny(url, "\x00\n")) {
		t.Error("it passes for a URL")
	}
	if joined, err := repourl.Resolve("https://example.com/a/b", "./"+url); err == nil && repourl.Host(joined) != "example.com" {
		t.Errorf("as a relative URL it leads to %q", joined)
	}
	_, _ = repourl.Resolve(url, "../a")
	repourl.MaskAbout(url, url)
	repourl.IsWithin(url, repourl.BaseName(url))
	repourl.IsSSH(url)
}

func checkPath(t *testing.T, path string) {
	clean, err := vet.Path(path)
	if err == nil && (!filepath.IsLocal(clean) || !vet.StaysInTree(clean) || !vet.Within(clean, clean) || strings.Contains("/"+vet.Fold(clean)+"/", "/.git/")) {
		t.Errorf("it passes as the path %q", clean)
	}
}

func checkMessage(t *testing.T, text string) {
	changeid.In(text)
	// Each reading takes one CR off a line's end.
	text = strings.ReplaceAll(text, "\r\r", "")
	message, line := "Subject"+text, changeid.New("seed", "")
	rest, _ := changeid.Cut(message)
	// Without its last paragraph, a message may end in another that names a change.
	if added := changeid.Add(rest, line); changeid.In(rest) == "" && changeid.In(added) != line {
		t.Errorf("with a Change-Id it is %q", added)
	}
	if _, trailers := trailer.Cut(trailer.Add(message, "Key: value")); !strings.HasSuffix(trailers, "Key: value") {
		t.Errorf("with one more, its trailers are %q", trailers)
	}
}

func checkAdvice(t *testing.T, text string) {
	if reworded := (advice.Place{Dir: "my shop", Top: true, Typed: "pull"}).Reword(text); strings.Count(reworded, "\n") != strings.Count(text, "\n") {
		t.Errorf("it is reworded as %q", reworded)
	}
	if steps := advice.Steps(refusal.Word(text)); len(steps) != 1 || len(steps[0].Words) != 1 || steps[0].Words[0].Text != text {
		t.Errorf("as one word it reads back as %+v", steps)
	}
}

func checkJSON(t *testing.T, text string) {
	var back string
	if data, err := exactjson.Marshal(text); err != nil || exactjson.Unmarshal(data, &back) != nil || back != text {
		t.Errorf("as JSON it reads back as %q, %v", back, err)
	}
	if document := []byte(text); json.Valid(document) {
		_ = exactjson.Unmarshal(document, new(map[string][]string))
		if masked := repourl.MaskJSON(document, "a"); !json.Valid(masked) {
			t.Errorf("masked, the document is %s", masked)
		}
	}
}
