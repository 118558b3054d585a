package merge_test

import (
	"maps"
	"testing"

	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// FuzzMerge merges three files as snapshots, and as project.cfg.
func FuzzMerge(f *testing.F) {
	const a = "# top\n[component \"a\"]\nurl = u\nlink = x -> y\n"
	f.Add([]byte(a), []byte(a+"depth = 1 ; why\n\n[project]\nname = '''a\nb'''"), []byte("\ufeff[subproject 'a']\r\nURL=v\r\n# end\r\n"))
	f.Add([]byte(a), []byte(a), []byte("[component \"b\"]\rurl = u\r"))
	f.Add([]byte("a = 0\nb = 0\n"), []byte("a = 1\n\nc = 1\n"), []byte("b = 2\r\na = 2\r\n"))
	f.Fuzz(func(t *testing.T, base, this, other []byte) {
		if result, err := merge.Snapshot(base, this, other, merge.Options{}); err == nil {
			want, _ := merge.Pins(pinsOf(t, base), pinsOf(t, this), pinsOf(t, other))
			if got := pinsOf(t, result.Data); !maps.Equal(got, want) {
				t.Fatalf("Snapshot gives %q, and Pins %q", got, want)
			}
		}
		if result, err := merge.Config(base, this, other); err == nil && len(result.Conflicts) == 0 && loads(this) && loads(other) && !loads(result.Data) {
			t.Fatalf("a clean merge gives %q", result.Data)
		}
		if result, err := merge.Config(base, this, base); err == nil && (len(result.Conflicts) > 0 || !maps.Equal(valuesOf(t, result.Data), valuesOf(t, this))) {
			t.Fatalf("a merge with no change on the other side gives %q, %q", result.Data, result.Conflicts)
		}
	})
}

func pinsOf(t *testing.T, data []byte) snapshot.Pins {
	pins, err := snapshot.Parse("snapshot", data)
	if err != nil {
		t.Fatalf("%v in %q", err, data)
	}
	return pins
}

func loads(data []byte) bool {
	config, err := meta.ParseConfig("project.cfg", data)
	if err == nil {
		_, err = config.Project(nil, "")
	}
	return err == nil
}

// valuesOf counts the settings by section and value.
func valuesOf(t *testing.T, data []byte) map[[3]string]int {
	editor, err := meta.Edit("project.cfg", data)
	if err != nil {
		t.Fatalf("%v in %q", err, data)
	}
	values := map[[3]string]int{}
	for _, section := range editor.Sections() {
		for _, setting := range editor.Settings(section) {
			values[[3]string{section.Kind, section.Name, setting.Value}]++
		}
	}
	return values
}
