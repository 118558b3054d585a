package snapshot_test

import (
	"bytes"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

const id = "3f786850e387550fdab836ed7e6dc881de23001b"

func TestSnapshotsRoundTrip(t *testing.T) {
	names := rapid.OneOf(rapid.String(), rapid.StringMatching(`[a-c <>|#;/.]{1,9}`)).Filter(func(name string) bool { return meta.CheckName(name) == nil })
	ids := rapid.Custom(func(t *rapid.T) snapshot.Revision {
		return snapshot.Revision(rapid.StringMatching(`[0-9a-f]{40}|[0-9a-f]{64}|[a-zé]{1,8}@[a-z.=:]{1,8}-[0-9]{14}`).Draw(t, "id"))
	})
	rapid.Check(t, func(t *rapid.T) {
		pins := snapshot.Pins(rapid.MapOf(names, ids).Draw(t, "pins"))
		style := rapid.SampledFrom([]snapshot.Style{"", snapshot.Compact, snapshot.Spaced}).Draw(t, "style")
		data := snapshot.Format(pins, style)
		shuffled := strings.Join(rapid.Permutation(slices.Collect(strings.Lines(string(data)))).Draw(t, "lines"), "")
		for _, text := range []string{string(data), shuffled} {
			read, err := snapshot.Parse("snapshot", []byte(text))
			if err != nil || !maps.Equal(read, pins) || !bytes.Equal(snapshot.Format(read, style), data) {
				t.Fatalf("%q read as %q, %v", text, read, err)
			}
		}
	})
}

func TestFormatSortsByTheBytesOfTheName(t *testing.T) {
	pins := snapshot.Pins{"a": "1", "a b": "2", "a-b": "3", "B": "4", "é": "5"}
	if got := string(snapshot.Format(pins, snapshot.Compact)); got != "B = 4\na = 1\na b = 2\na-b = 3\né = 5\n" {
		t.Errorf("compact: %q", got)
	}
	if got := string(snapshot.Format(snapshot.Pins{"a": "1", "b": "2"}, snapshot.Spaced)); got != "a = 1\n\nb = 2\n" {
		t.Errorf("spaced: %q", got)
	}
}

func TestParseAcceptsWhatEditorsSave(t *testing.T) {
	for _, text := range []string{
		"\ufeffb = x\r\na = " + id + "\r\n", "a=" + id + "\n\n\tb\t=\tx  ", "a = " + id + "\rb = x\r",
		"a = " + strings.ToUpper(id) + "\nb = x\nb = x\n",
	} {
		if pins, err := snapshot.Parse("f", []byte(text)); err != nil || !maps.Equal(pins, snapshot.Pins{"a": id, "b": "x"}) {
			t.Errorf("%q read as %q, %v", text, pins, err)
		}
	}
}

func TestParseNamesLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"a = 1\n\na = 2\n":                   `f:3: "a" is pinned to another revision on line 1`,
		"a = 1\nb 2\n":                       `f:2: "b 2" is not a pin`,
		"a =\n":                              `f:1: "a" has no revision id`,
		"= 1\n":                              "f:1: the name is empty",
		"a = 1 # old\n":                      `f:1: the revision id "1 # old" holds a space`,
		"a = --all\n":                        `f:1: the revision id "--all" starts with '-'`,
		"a = 1\x1b\n":                        `f:1: the revision id "1\x1b" holds a control character`,
		"\xff\xfea\x00":                      "f:1: the file is in UTF-16LE",
		"a = 1\n<<<<<<< x\n":                 "f:2: the snapshot has an unresolved merge conflict",
		"<<<<<<< a = b\nx = 1\n=======\n":    "f:3: the snapshot has an unresolved merge conflict",
		strings.Repeat("a = 1\n", 1_000_000): "f:100001: the snapshot has more than the limit",
	} {
		_, err := snapshot.Parse("f", []byte(text))
		if _, typed := errors.AsType[*snapshot.Error](err); !typed || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: %v, want %q", text, err, want)
		}
		if errors.Is(err, snapshot.ErrConflict) != strings.Contains(want, "conflict") {
			t.Errorf("%.40q: errors.Is(err, ErrConflict) is wrong", text)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("engine = " + id + "\n\nmy manual=docs@example.com-20100309101500-x1\r\n"))
	f.Add([]byte("\ufeff<<<<<<< HEAD\na = 1\n=======\n>>>>>>> topic\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		pins, err := snapshot.Parse("f", data)
		if err != nil {
			if bad, _ := errors.AsType[*snapshot.Error](err); bad == nil || bad.Line < 1 {
				t.Fatalf("no position in %v", err)
			}
			return
		}
		if again, err := snapshot.Parse("f", snapshot.Format(pins, snapshot.Spaced)); err != nil || !maps.Equal(again, pins) {
			t.Fatalf("%q reads back as %q, %v", pins, again, err)
		}
	})
}

func TestIsGitTakesOnlyFullLowerCaseIDs(t *testing.T) {
	for c := range 256 {
		last := string([]byte{byte(c)})
		if got := snapshot.Revision(id[:39] + last).IsGit(); got != strings.Contains("0123456789abcdef", last) {
			t.Errorf("IsGit is %v for an id that ends in %q", got, last)
		}
	}
	if snapshot.Revision(id[:39]).IsGit() || !snapshot.Revision(id+id[:24]).IsGit() {
		t.Error("IsGit is wrong about a length")
	}
}
