package reimport

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/choices"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/repoxml"
	"github.com/scmproj/git-scmproj/internal/convert/west"
	"github.com/scmproj/git-scmproj/internal/patch/subscription"
	"github.com/scmproj/git-scmproj/meta"
)

// FuzzMergeLocal takes the user's settings of west and of repo into a local file with any record. A second import
// must then change nothing, and the user's subscriptions must be as they were.
func FuzzMergeLocal(f *testing.F) {
	f.Add("[manifest]\npath = app\ngroup-filter = -hal,\n  +docs\nproject-filter: -b.*\n", "[subscription \"a\"]\nbranches = beta, stable\ntest = make\nreport = yes\n")
	f.Add("[manifest]\n\tgroups = all,-docs\n", "[component \"a\"]\nskip = true\n\n[import \"m\"]\na = skip:3b1c9d\n~workspace = subsets:000000\n")
	shared := convert.Manifest{Entries: entries("a a main", "b b 1", "c c v1")}
	for i, group := range []string{"hal", "docs"} {
		shared.Entries[i].Subsets, shared.Entries[i].Groups = []string{group}, []string{group, "all", "default"}
	}
	merged, err := Merge(Request{Source: "m", Entries: shared.Entries})
	if err != nil {
		f.Fatal(err)
	}
	top := f.TempDir()
	f.Fuzz(func(t *testing.T, settings, local string) {
		for format, file := range map[formats.Format]string{formats.West: west.ConfigPath, formats.Repo: repoxml.ConfigPath} {
			writeFile(t, filepath.Join(top, file), settings)
			chosen, err := choices.Read(top, format)
			if err != nil {
				continue
			}
			personal := Personal{
				Source: "m", Shared: shared.Entries, Entries: shared.Entries, Subsets: chosen.Subsets(),
				Wants: func(entry convert.Entry) bool { return chosen.Wants(shared, entry) },
			}
			checkMergeLocal(t, []byte(local), personal, merged)
		}
	})
}

func writeFile(t *testing.T, name, text string) {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func checkMergeLocal(t *testing.T, local []byte, personal Personal, merged Result) {
	bring := func(data []byte) ([]byte, error) {
		editor, err := meta.Edit(meta.LocalPath, data)
		if err != nil {
			return nil, err
		}
		return MergeLocal(editor, personal, merged)
	}
	once, err := bring(local)
	if err != nil {
		return
	}
	if twice, err := bring(once); err != nil || !bytes.Equal(once, twice) {
		t.Fatalf("a second import turned %q into %q, %v", once, twice, err)
	}
	before, err := subscription.Parse(meta.LocalPath, local)
	if after, _ := subscription.Parse(meta.LocalPath, once); err == nil && !reflect.DeepEqual(before, after) {
		t.Fatalf("the subscriptions changed in %q", once)
	}
}
