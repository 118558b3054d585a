package gitconfig

import (
	"slices"
	"strings"
	"testing"
)

func FuzzParse(f *testing.F) {
	f.Add("[core]\n\tbare = false ; why\n[remote \"a\\\"b\"]\n\turl = \"x y\" z\n\tflag\n", " a;\"b\n")
	f.Add("\ufeff[a.B] k = 1\\\n2\r\n[includeIf \"gitdir:~/a/\"]\npath = b", "")
	f.Add("[a]\n\tk = 1\n# note\n[a]\n\tK = 2\n[a", "new")
	f.Add("[a]\v\n", "new")
	f.Add("", "gitdir:work/**/[a-c]/")
	f.Add("", "hasconfig:remote.*.url:https://example.com/**")
	gitDir := f.TempDir()
	f.Fuzz(func(t *testing.T, text, value string) {
		checkCondition(t, gitDir, value)
		FromList(text).PushURLs(value)
		config, _ := Parse(text)
		if _, fault := Locate(text); fault != nil && !strings.HasSuffix(strings.Split(text, "\n")[fault.Line-1], fault.Text) {
			t.Fatalf("line %d does not hold %q", fault.Line, fault.Text)
		}
		edited, err := Edit(text, map[string]string{"a.k": value})
		if err != nil || strings.Contains(value, "\x00") {
			return
		}
		isEdited := func(entry Entry) bool { return entry.Key == "a.k" }
		after, err := Parse(edited)
		if err != nil || after.Get("a.k") != value || !slices.Equal(slices.DeleteFunc(after, isEdited), slices.DeleteFunc(config, isEdited)) {
			t.Fatalf("the edit gives %q, %v", edited, err)
		}
	})
}

// checkCondition holds a clone that is planned to the includes that it has once it is there.
func checkCondition(t *testing.T, gitDir, condition string) {
	planned, _ := Place{GitDir: gitDir, isPlanned: true, plannedURL: "https://example.com/a"}.meets(condition, "config")
	if holds, err := (Place{GitDir: gitDir}).meets(condition, "config"); err == nil && holds != planned {
		t.Fatalf("the condition gives %t, and %t for a planned clone", holds, planned)
	}
}

func TestKeysThatRepeatAHugeSubsectionAreLeftToGit(t *testing.T) {
	text := `[a "` + strings.Repeat("s", 1<<20) + "\"]\n" + strings.Repeat("k\n", 100)
	_, err := Parse(text)
	if _, fault := Locate(text); err == nil || fault == nil {
		t.Errorf("got %v and %v", err, fault)
	}
}
