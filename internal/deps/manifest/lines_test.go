package manifest

import "testing"

func TestEditsKeepHowAFileWasSaved(t *testing.T) {
	for before, want := range map[string]string{
		"":                   "new\n",
		"a\nb\n":             "a\nb\nnew\n",
		"\ufeffa\r\nb\r\n":   "\ufeffa\r\nb\r\nnew\r\n",
		"a\r\nno final line": "a\r\nno final line\r\nnew",
	} {
		lines, err := SplitLines("f", []byte(before))
		if err != nil {
			t.Fatal(err)
		}
		lines.InsertAfter(lines.Count(), "new")
		if got := string(lines.Bytes()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		lines.Delete(lines.Count(), lines.Count())
		if got := string(lines.Bytes()); got != before {
			t.Errorf("got %q back, want %q", got, before)
		}
	}
}
