//go:build linux || darwin

package gitscan

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestASettledIndexIsNewerThanItsFilesAndOlderThanAnEdit(t *testing.T) {
	dir := t.TempDir()
	written := func(name string) time.Time {
		t.Helper()
		info, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return info.ModTime()
	}
	if err := errors.Join(os.WriteFile(filepath.Join(dir, "file"), nil, 0o666), os.WriteFile(filepath.Join(dir, "index"), nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	if written("file").Nanosecond() == 0 {
		t.Skip("this file system counts whole seconds")
	}
	Settle(filepath.Join(dir, "index"))
	if err := os.WriteFile(filepath.Join(dir, "edit"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if index := written("index"); !index.After(written("file")) || index.After(written("edit")) {
		t.Errorf("the index is of %v, the file of %v and the edit of %v", index, written("file"), written("edit"))
	}
}
