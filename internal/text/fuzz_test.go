package text_test

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/command/gerrit"
	"github.com/scmproj/git-scmproj/internal/command/review"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/text/exactjson"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/textdiff"
	"github.com/scmproj/git-scmproj/internal/text/trailer"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate/pinlist"
)

// FuzzSmallReaders gives one text to each reader of a line or two, of a commit message and of a diff.
func FuzzSmallReaders(f *testing.F) {
	f.Add("https://me:p@s/s@[::1]:8/a.git and git@example.com:a/b")
	f.Add("hg::ssh://%2Dx/../y")
	f.Add("a/.G\u200cit./../b\\c")
	f.Add("Fix\r\n\r\nBug: 1\n  more\nChange-Id: Iold\nSigned-off-by: A\n")
	f.Add(`next: (cd 'a b' && git -C c status) | git -c x=y scmproj ...`)
	f.Add(`{"a\u0000e9":["\u0000", "x://a:b@c.d/e"]}`)
	f.Add("1234/5")
	f.Add("\n\n\nBug: 1")
	f.Add("Wire it\n\nPins:\n  PA4 is the reset line\n  led PA5 -> PB2\n\nBug: 1")
	f.Add("diff --git \"a/\\t\" \"b/\\t\"\n@@ -1 +1 @@\n--- a\n+++ b\ndiff --git \nBinary files differ")
	f.Fuzz(func(t *testing.T, text string) {
		checkURL(t, text)
		checkPath(t, text)
		checkMessage(t, text)
		checkPinList(t, text)
		checkChange(t, text)
		checkDiff(t, text)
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

var listedPin = regexp.MustCompile(`removed|added|->.*(\S{7}|[^ -~\n])`)

// checkPinList holds the list of pins to leaving the user's own words alone.
func checkPinList(t *testing.T, text string) {
	pinlist.Remove(text)
	// A line in just our form counts as ours.
	if listedPin.MatchString(text) {
		return
	}
	message := "Subject" + text
	listed := pinlist.Add(message, []pinlist.Move{{Name: "net", Old: "1234567"}, {Name: "my ui", New: "89abcde"}, {Name: "io", Old: "1234567", New: "89abcde"}})
	if left := pinlist.Remove(listed); !slices.Equal(strings.Fields(left), strings.Fields(message)) {
		t.Errorf("without the list it is %q", left)
	}
	const noted = "Subject\n\nPins:\n  net 1234567 -> 89abcde\nNote"
	if left := pinlist.Remove(noted + text); left != "Subject\n\nNote"+text {
		t.Errorf("right below the list it becomes %q", left)
	}
}

func checkChange(t *testing.T, text string) {
	change, isChange := gerrit.ParseChange(text)
	number, patchSet, _ := strings.Cut(text, "/")
	if isChange && (strings.TrimLeft(number, "0") != strconv.Itoa(change.Number) || strings.TrimLeft(patchSet, "0") != strings.TrimLeft(strconv.Itoa(change.PatchSet), "0")) {
		t.Errorf("it is taken for the change %+v", change)
	}
}

// checkDiff counts the lines of a diff that puts text in the place of a line, however much they look like headers.
func checkDiff(t *testing.T, text string) {
	review.Stat([]byte(text))
	const old = "old\n"
	if strings.Contains(text, old) {
		return
	}
	header := "diff --git " + strconv.Quote("a/"+text) + " " + strconv.Quote("b/"+text) + "\n"
	want := review.FileStat{Path: text, Added: len(slices.Collect(strings.Lines(text))), Removed: 1}
	if got := review.Stat([]byte(header + textdiff.Unified("f", []byte(old), []byte(text)))); len(got) != 1 || got[0] != want {
		t.Errorf("its diff counts as %+v", got)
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
