package textfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestDecodeNamesTheEncodingAndTheLine(t *testing.T) {
	for data, want := range map[string]string{
		"\xff\xfea\x00\n\x00":           "f:1: the file is in UTF-16LE",
		"\xfe\xff\x00a":                 "f:1: the file is in UTF-16BE",
		"a\x00b\x00":                    "f:1: the file is in UTF-16LE",
		"\x00a\x00b":                    "f:1: the file is in UTF-16BE",
		"\xff\xfe\x00\x00a\x00\x00\x00": "f:1: the file is in UTF-32LE",
		"\x00\x00\xfe\xff":              "f:1: the file is in UTF-32BE",
		"one\r\ncaf\xe9\r\n":            "f:2: byte 0xE9 is not UTF-8: the file is likely in Latin-1",
		"one\rtwo\r\ufffd\xe9":          "f:3: byte 0xE9",
		"one\ntwo\nt\x00h\x00":          "f:3: the file holds a NUL byte",
		strings.Repeat("x", MaxSize+1):  "f: the file is larger than the limit of 16 MiB",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("Decode(%.20q) = %v, want %q", data, err, want)
		}
	}
}

func TestReadDropsTheBOMAndRefusesWhatIsNoSmallFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	if err := os.WriteFile(path, []byte(BOM+"é\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if text, err := Read(path); text != "é\r\n" || err != nil {
		t.Errorf("Read = %q, %v", text, err)
	}
	if err := os.Truncate(path, 1<<30); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{path: "larger than the limit", dir: "not a regular file"} {
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Read(%s) = %v, want %q", path, err, want)
		}
	}
}

func TestLines(t *testing.T) {
	for text, want := range map[string][]string{
		"":           nil,
		"a\n\nb":     {"a\n", "\n", "b"},
		"a\r\nb\r\n": {"a\r\n", "b\r\n"},
		"a\rb\r":     {"a\r", "b\r"},
		"a\rb\n":     {"a\rb\n"},
	} {
		var got []string
		for _, line := range Lines(text) {
			got = append(got, line)
		}
		if !slices.Equal(got, want) {
			t.Errorf("Lines(%q) = %q", text, got)
		}
	}
}

func TestIsConflictMarker(t *testing.T) {
	for line, want := range map[string]bool{
		"<<<<<<< HEAD\n": true, "=======\r\n": true, "||||||| base": true, ">>>>>>>>> MERGE-SOURCE": true,
		"<<<<<< six": false, "<<<<<<<x": false, "# =======": false, "#######": false,
	} {
		if IsConflictMarker(line) != want {
			t.Errorf("IsConflictMarker(%q) = %v", line, !want)
		}
	}
}
