package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

const (
	id1 = "1111111111111111111111111111111111111111"
	id2 = "2222222222222222222222222222222222222222"
)

// readIn reads a manifest in dir. The files of an imported west project NAME are in projects/NAME.
func readIn(dir, name, projects string) (convert.Manifest, error) {
	tree := convert.Dirs{Roots: []string{dir}}
	file, err := tree.ReadFile(name)
	if err != nil {
		return convert.Manifest{}, err
	}
	format, err := Detect(file)
	if err != nil {
		return convert.Manifest{}, err
	}
	open := func(project convert.Entry) (convert.Tree, error) {
		return convert.Dirs{Roots: []string{filepath.Join(projects, project.Name)}}, nil
	}
	return format.Read(convert.Input{File: file, Tree: tree, Open: open})
}

// read writes files to a new current directory, and reads the one called "m".
func read(t *testing.T, files testkit.Files) (convert.Manifest, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return readIn(".", "m", ".")
}

// describe gives an entry as "NAME PATH URL" and a word for each setting that it has.
func describe(e convert.Entry) string {
	words := []string{e.Name, e.Path, e.URL}
	add := func(present bool, format string, args ...any) {
		if present {
			words = append(words, fmt.Sprintf(format, args...))
		}
	}
	add(e.VCS != "", "vcs=%s", e.VCS)
	add(e.Branch != "", "branch=%s", e.Branch)
	add(e.Revision != "", "revision=%s", e.Revision)
	add(e.Pin != "", "pin=%s", e.Pin.Short())
	add(len(e.Subsets) > 0, "in=%s", strings.Join(e.Subsets, ","))
	add(e.Optional, "optional")
	add(e.Depth > 0, "depth=%d", e.Depth)
	add(e.Submodules.None, "flat")
	add(len(e.Submodules.Only) > 0, "only=%s", strings.Join(e.Submodules.Only, ","))
	for _, link := range e.Links {
		add(true, "link=%s>%s", link.Source, link.Dest)
	}
	for _, file := range e.Copies {
		add(true, "copy=%s>%s", file.Source, file.Dest)
	}
	return strings.Join(words, " ")
}

func describeAll(entries []convert.Entry) string {
	var lines []string
	for _, entry := range entries {
		lines = append(lines, describe(entry))
	}
	return strings.Join(lines, "\n")
}

// expect checks the entries, one to a line, and the start of each omission as "file:line what".
func expect(t *testing.T, files testkit.Files, entries string, omissions ...string) {
	t.Helper()
	manifest, err := read(t, files)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := describeAll(manifest.Entries), strings.TrimSpace(entries); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
	if len(manifest.Omissions) != len(omissions) {
		t.Fatalf("omissions: got %v, want %q", manifest.Omissions, omissions)
	}
	for i, omission := range manifest.Omissions {
		if got := omission.At.String() + " " + omission.What; !strings.HasPrefix(got, omissions[i]) {
			t.Errorf("omission: got %q, want %q", got, omissions[i])
		}
	}
}

func expectErrors(t *testing.T, others testkit.Files, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		others["m"] = text
		if _, err := read(t, others); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.200s\ngot:  %v\nwant: %s", text, err, want)
		}
	}
}

func TestFilesAsPeopleSaveThemReadLikeCleanOnes(t *testing.T) {
	for _, clean := range []string{
		"# c\n[submodule \"a\"]\n\tpath = p\n\turl = u/a\n",
		"# c\nmanifest:\n  projects:\n    - name: a\n      path: p\n      url: u/a\n",
		"repositories:\n  p:\n    type: git\n    url: u/a\n",
		"<?xml version=\"1.0\" encoding=\"ASCII\"?>\n<manifest>\n<remote name='r' fetch='/u'/>\n<project name='a' remote='r'/>\n</manifest>\n",
	} {
		want, err := read(t, testkit.Files{"m": clean})
		if err != nil || len(want.Entries) != 1 {
			t.Fatalf("%s: %v, %v", clean, want, err)
		}
		for _, text := range []string{
			"\ufeff" + clean, strings.ReplaceAll(clean, "\n", " \t\r\n"), strings.ReplaceAll(clean, "\n", "\r"), strings.TrimSpace(clean),
		} {
			if got, err := read(t, testkit.Files{"m": text}); err != nil || describeAll(got.Entries) != describeAll(want.Entries) {
				t.Errorf("%q: got %q, %v", text, describeAll(got.Entries), err)
			}
		}
	}
}

func TestWhatIsNoManifestIsRefused(t *testing.T) {
	expectErrors(t, testkit.Files{}, map[string]string{
		"":                      "m:1: this is not a manifest",
		"# c\nname: x\n":        "m:2: this is not a manifest",
		"<html></html>":         "m:1: this is no repo manifest",
		"\xff\xfe<\x00m\x00":    "m:1: the file is in UTF-16LE",
		"manifest:\n\tself: {}": "m:2: this line is indented with a tab",
	})
}
