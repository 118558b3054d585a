package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestARenameIsRetriedOnlyWhileTheFileIsInUse(t *testing.T) {
	for _, c := range []struct {
		failure         error
		failures, tries int
	}{{windowsSharingViolation, 2, 3}, {windowsAccessDenied, 99, 6}, {fs.ErrNotExist, 99, 1}} {
		tries := 0
		err := retryWhileInUse(func() error {
			if tries++; tries > c.failures {
				return nil
			}
			return &os.LinkError{Op: "rename", Err: c.failure}
		})
		if tries != c.tries || errors.Is(err, c.failure) != (tries <= c.failures) {
			t.Errorf("%v: %d tries and %v, want %d tries", c.failure, tries, err, c.tries)
		}
	}
}

func TestWeLeaveOnlyADirectoryThatWeAreIn(t *testing.T) {
	top := RealPath(t.TempDir())
	inside := filepath.Join(top, "engine", "src")
	if err := os.MkdirAll(inside, 0o777); err != nil {
		t.Fatal(err)
	}
	t.Chdir(inside)
	for _, step := range [][2]string{{"eng", inside}, {"engine/src/io.c", inside}, {"engine", top}} {
		leave(filepath.Join(top, step[0]))
		if here, _ := os.Getwd(); here != step[1] {
			t.Errorf("after leaving %s we are in %s", step[0], here)
		}
	}
}
