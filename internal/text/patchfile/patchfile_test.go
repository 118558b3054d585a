package patchfile

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"
)

const diff = "diff --git a/x b/x\n--- a/x\n+++ b/x\n@@ -1 +1 @@\n-a\r\n+b\r\n"

func TestWhatIsWrittenReadsBack(t *testing.T) {
	date := time.Date(2024, 1, 2, 3, 4, 5, 0, time.FixedZone("", -9000))
	for _, want := range []Commit{
		{"A. \"Quoted\" Name, Jr", "a@example.com", date, "[tag] PATCH: =?x?= stays\n\nA body.\n\nSigned-off-by: A <a@example.com>\n"},
		{"Größe Ünal", "b@example.com", date, strings.Repeat("Größer ", 30) + "geht nicht\n\nÜber\n"},
		{"C", "", date, "=?UTF-8?q?looks_encoded?=\n\nFrom: here on it differs\n"},
	} {
		text := append(HeadOf(want), diff...)
		patches, err := Parse("f", slices.Concat(text, text))
		if err != nil || len(patches) != 2 {
			t.Fatalf("%d patches, %v, in:\n%s", len(patches), err, text)
		}
		got := patches[1]
		if got.Name != want.Name || got.Email != want.Email || got.Date.String() != want.Date.String() || got.Message != want.Message || string(got.Diff) != diff {
			t.Errorf("got %q, want %q", got.Commit, want)
		}
	}
}

func TestABadFileNamesItsLine(t *testing.T) {
	const head = "From: a <a@example.com>\nDate: Tue, 2 Jan 2024 03:04:05 +0000\nSubject: s\n"
	for text, want := range map[string]string{
		diff:                "f:1: it has no From: line",
		head + "\nWords.\n": "f:5: it ends before",
		"\xff\xfeF\x00":     "f:1: it is in UTF-16",
		head + "Content-Transfer-Encoding: base64\n\n" + diff: "f:4: a mail program",
		strings.Replace(head, "Jan", "Jna", 1) + "\n" + diff:  "f:2: ",
	} {
		if _, err := Parse("f", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAHeaderMayFillTheFileWithLines(t *testing.T) {
	const lines = 300_000
	text := "From: a <a@example.com>\nDate: Tue, 2 Jan 2024 03:04:05 +0000\nSubject: s\n" + strings.Repeat(" word\n", lines) + "\n" + diff
	if patches, err := Parse("f", []byte(text)); err != nil || patches[0].Subject() != "s"+strings.Repeat(" word", lines) {
		t.Errorf("the subject is not whole: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(append(HeadOf(Commit{"a", "a@example.com", time.Unix(0, 0), "s\n\nb\n"}), diff...))
	f.Add([]byte("From: a <a@example.com>\nDate: Thu, 1 Jan 1970 00:00:00 +0000\nSubject: [PATCH v2 00/12] All of it\n\nNo diff.\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		patches, err := Parse("f", data)
		if bad, _ := errors.AsType[*Error](err); err != nil && (bad == nil || bad.Line < 1) {
			t.Fatalf("no line in %v", err)
		}
		for _, p := range patches {
			if strings.ContainsAny(p.Name+p.Email, "<>\n\x00") || p.Name == "" {
				t.Fatalf("no commit can have the author %q <%q>", p.Name, p.Email)
			}
			if name := FileName(1, p.Subject()); strings.ContainsAny(name, "/\\: \n") {
				t.Fatalf("its file would be %q", name)
			}
		}
	})
}
