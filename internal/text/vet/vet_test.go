package vet

import (
	"strings"
	"testing"
)

func TestPath(t *testing.T) {
	for text, want := range map[string]string{
		"a//b/./c/": "a/b/c", `libs\engine`: "libs/engine", "a/../b": "b", "./": ".",
		".github": ".github", "x.git": "x.git", "git~x": "git~x", "..a": "..a", "ab:c": "ab:c",
	} {
		if got, err := Path(text); got != want || err != nil {
			t.Errorf("Path(%q) = %q, %v", text, got, err)
		}
	}
	for fault, texts := range map[string][]string{
		"is empty":           {""},
		"is absolute":        {"/etc", `\\server\share`, `C:\x`, "c:x", "~/x"},
		"leaves the project": {"..", "a/../../b", `a\..\..\b`},
		"read as .git":       {".git", "a/.GIT/b", ".git.", ".git . ", "GIT~1", ".git::$INDEX_ALLOCATION", ".g\u200cit", `a\.git`, ".gıt"},
		"read as .bzr":       {"a/.Bzr", "bzr~1/x"},
		"lies in .bzrmeta":   {".bzrmeta/scmproj", "sub/.BZRMETA", "BZRMET~1"},
		"read as . or ..":    {".. /x", "a/.../b", "\u200c"},
		"control character":  {"a\nb", "a\x1b[2J", "a\u0085"},
		"the limit":          {strings.Repeat("a", 5000), strings.Repeat("a/", 200)},
	} {
		for _, text := range texts {
			if _, err := Path(text); err == nil || !strings.Contains(err.Error(), fault) {
				t.Errorf("Path(%.30q) = %v, want %q", text, err, fault)
			}
		}
	}
}

func TestFold(t *testing.T) {
	for a, b := range map[string]string{"Libs/A": "libs/a", "caf\u00e9": "CAFE\u0301", "a/b": "a./b ", "straße": "STRASSE", "\u212a": "k"} {
		if Fold(a) != Fold(b) {
			t.Errorf("%q and %q are taken for different paths", a, b)
		}
	}
	if Fold("café") == Fold("cafe") {
		t.Error("an accent is overlooked")
	}
}

func TestWithin(t *testing.T) {
	for _, c := range []struct {
		path, dir string
		want      bool
	}{
		{"a/b", ".", true}, {"a/b", "a/b", true}, {"A/B./c", "a/b", true},
		{"a", "a/b", false}, {"a/bc", "a/b", false}, {"b/a", "a", false},
	} {
		if got := Within(c.path, c.dir); got != c.want {
			t.Errorf("Within(%q, %q) is %v", c.path, c.dir, got)
		}
	}
}

func TestURL(t *testing.T) {
	for _, address := range []string{
		"https://example.com/a%20b/-x", "git@example.com:a/b", "../x", "/srv/ext::x", "lp:x", "ssh://[::1]/x", "[::1]:x",
		"ext:repo", "bzr::lp:x", `C:\repos\x`, "https://example.com/100%",
	} {
		if err := URL(address); err != nil {
			t.Errorf("URL(%q) = %v", address, err)
		}
	}
	for fault, addresses := range map[string][]string{
		"runs commands": {"ext::x", "EXT::x", "fd::3", "ext://x", "hg::ext::x"},
		"starts with '-'": {
			"-u", "ssh://-x/y", "ssh://me@-x/y", "ssh://-me@x/y", "ssh://%2Dx/y", "ssh://%2dx/%", "ssh://[-x]/y", "me@-x:y", "[-x]:y", "x:-y", "hg::-x",
		},
		"control character": {"https://example.com/\n", "https://example.com/%0a"},
	} {
		for _, address := range addresses {
			if err := URL(address); err == nil || !strings.Contains(err.Error(), fault) {
				t.Errorf("URL(%q) = %v, want %q", address, err, fault)
			}
		}
	}
}

func TestName(t *testing.T) {
	for name, valid := range map[string]bool{
		"a/b.c d": true, "日本": true, "it's $(x); y": true, "..": true,
		"": false, "-a": false, " a": false, "a\u00a0": false, "a=b": false, `a"`: false, "a]": false, "a\tb": false, "\ufeffa": false,
	} {
		if err := Name(name); (err == nil) != valid {
			t.Errorf("Name(%q) = %v", name, err)
		}
	}
}

func TestQuoteHidesPasswordsAndControlCharacters(t *testing.T) {
	if got := Quote("https://me:secret@example.com/\x1b"); got != `"https://me:***@example.com/\x1b"` {
		t.Errorf("got %s", got)
	}
}
