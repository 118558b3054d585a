package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReadGivesWhatWasWritten(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if _, err := Read(file); !errors.Is(err, fs.ErrNotExist) || Exists(file) {
		t.Errorf("a missing file gave %v", err)
	}
	for _, size := range []int{0, 1, 1023, 1024, 1025, 100_000} {
		text := strings.Repeat("0123456", size)[:size]
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if data, err := ReadUnlinked(file); string(data) != text || err != nil || !Exists(file) {
			t.Errorf("%d bytes read as %d, %v", size, len(data), err)
		}
	}
	if os.Symlink(file, file+"-link") != nil {
		t.Skip("there are no symbolic links here")
	}
	if _, err := ReadUnlinked(file + "-link"); err == nil {
		t.Error("a link was followed")
	}
}
