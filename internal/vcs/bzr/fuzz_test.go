package bzr

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// dirstateOf returns a dirstate that has a file of each name.
func dirstateOf(names ...string) string {
	text := fmt.Appendf(nil, "%scrc32: 0\nnum_entries: %d\n1\x00rev\x00\n\x000\x00\n\x00", dirstateSignature, len(names))
	for _, name := range names {
		text = fmt.Appendf(text, "\x00%s\x00id%s%s", name, strings.Repeat("\x00f\x00sha\x001\x00n\x00x", 2), rowEnd)
	}
	return string(text)
}

func writeAll(t *testing.T, dir string, texts map[string]string) {
	t.Helper()
	for name, text := range texts {
		if err := files.Replace(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestADirstateThatIsCutShortIsDamaged(t *testing.T) {
	r, whole := system.at(t.TempDir()), dirstateOf("a", "b")
	for end := range len(whole) + 1 {
		writeAll(t, r.ControlDir(), map[string]string{dirstateFile: whole[:end]})
		if isTracked, err := r.Tracks(t.Context(), "b"); isTracked != (end == len(whole)) || isTracked != (err == nil) {
			t.Errorf("%q gives %t, %v", whole[:end], isTracked, err)
		}
	}
}

func TestUnsaveRemovesOnlyWhatSaveMade(t *testing.T) {
	r := system.at(t.TempDir())
	writeAll(t, r.dir, map[string]string{"src/mine": "work"})
	for _, name := range []string{"", "src", ".bzr/" + savedDir + "/../.."} {
		if err := r.Unsave(t.Context(), vcs.Saved{Name: name}); err == nil || !files.Exists(filepath.Join(r.dir, "src/mine")) {
			t.Fatalf("%q gave %v", name, err)
		}
	}
}

// FuzzControlFiles reads all that is read with no process. One text stands for each of the smaller files.
func FuzzControlFiles(f *testing.F) {
	f.Add(dirstateOf("a"), "parent_location = ../a%20b,branch=c\nbound = True\n[/]\npush_location = lp:{basename}\npush_location:policy = appendpath\n", "d2:v13:reve")
	f.Add(dirstateOf(), "[DEFAULT]\nbound_location = \"\"\"file://localhost/a\n", "hostname: 'a'\npid: 0\n")
	f.Add("", "", `{"format":1,"origin":"a\u0000e9","tips":{"a":"rev"},"excluded":["a/"]}`)
	top := f.TempDir()
	f.Setenv("BRZ_HOME", top)
	r := system.at(filepath.Join(top, "tree"))
	f.Fuzz(func(t *testing.T, dirstate, config, other string) {
		writeAll(t, top, map[string]string{"breezy/locations.conf": config})
		writeAll(t, r.ControlDir(), map[string]string{
			dirstateFile: dirstate, "branch/branch.conf": config, "repository": "",
			"branch/tags": other, "branch/parent": other, "branch/lock/held/info": other, notesFile.Name: other,
		})
		_, headerErr := r.Position(t.Context())
		if rows, err := r.rows(); err == nil && (headerErr != nil || len(rows) > len(dirstate)) {
			t.Fatalf("%d rows follow a header that gives %v", len(rows), headerErr)
		}
		if tagged := r.tag("v1"); !strings.Contains(other, string(tagged)) {
			t.Fatalf("the tag names %q", tagged)
		}
		if spec, _ := cutSteps(other); !strings.HasPrefix(other, spec) {
			t.Fatalf("the revision is %q", spec)
		}
		r.surelyClean(nil)
		r.worksAnywhere()
		r.Locks()
		r.sourceAt(other)
		_, _ = r.origin()
		_, _ = r.master()
		_, _ = r.RemoteURLs(t.Context())
	})
}
