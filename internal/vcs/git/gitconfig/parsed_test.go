package gitconfig

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func TestAFileIsReadAgainOnlyOnceItMayHaveChanged(t *testing.T) {
	name, place := filepath.Join(t.TempDir(), "config"), Place{Parsed: &Parsed{}}
	reads := func(value string, written time.Time) string {
		t.Helper()
		if err := errors.Join(os.WriteFile(name, []byte("[a]\nb = "+value+"\n"), 0o666), os.Chtimes(name, written, written)); err != nil {
			t.Fatal(err)
		}
		config, err := place.File(name)
		if err != nil {
			t.Fatal(err)
		}
		got := config.Get("a.b")
		clear(config)
		return got
	}
	old, now := time.Now().Add(-time.Hour), time.Now().Add(time.Hour)
	got := []string{reads("1", old), reads("2", old), reads("3", old.Add(time.Second)), reads("44", old.Add(time.Second)), reads("5", now), reads("6", now)}
	// The second edit was hidden on purpose, and shows that the file was not read. The last fell within the tick of the one before.
	if want := []string{"1", "1", "3", "44", "5", "6"}; !slices.Equal(got, want) {
		t.Errorf("read %v, not %v", got, want)
	}
}
