package vault

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
)

const (
	formatFile = "SCMPROJ_MIRROR"
	lockFile   = formatFile + ".lock"
	format     = "format 1"
)

// Check returns a refusal unless dir is a vault that this release can read.
func Check(dir string) error {
	name := filepath.Join(dir, formatFile)
	data, err := files.Read(name)
	switch line, _, _ := strings.Cut(string(data), "\n"); {
	case files.IsAbsent(err):
		return refusal.New("there is no mirror at "+dir+": it has no file "+formatFile, "check the path, or make it in a workspace: git scmproj mirror "+refusal.Word(dir))
	case err != nil, strings.TrimSpace(line) == format:
		return err
	case strings.HasPrefix(line, "format "):
		return refusal.New(name+":1: this release cannot read a mirror of that format", "upgrade git-scmproj")
	default:
		return refusal.New(name+":1: the format number is missing", "write it again: echo "+format+" >"+refusal.Word(name))
	}
}

// CheckRoom is Check for a writer, who can also use a directory that is missing or empty.
func CheckRoom(dir string) error {
	entries, err := os.ReadDir(dir)
	if files.Exists(filepath.Join(dir, formatFile)) {
		return Check(dir)
	}
	// A new disk has lost+found, and a killed run may have left the lock.
	isForeign := func(entry os.DirEntry) bool {
		return entry.Name() != "lost+found" && !strings.Contains(entry.Name(), formatFile)
	}
	if slices.ContainsFunc(entries, isForeign) || err != nil && !os.IsNotExist(err) {
		return refusal.New(dir+" is there already, and is neither a mirror nor an empty directory", "name another: git scmproj mirror DIR")
	}
	return nil
}

// Lock makes the vault if need be, and waits until nobody else writes it. The lock dies with its process.
func Lock(ctx context.Context, dir string, waiting func()) (unlock func() error, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))
	isTaken, err := lock.TryLock()
	if err == nil && !isTaken {
		waiting()
		_, err = lock.TryLockContext(ctx, 50*time.Millisecond)
	}
	if name := filepath.Join(dir, formatFile); err == nil && !files.Exists(name) {
		err = files.ReplaceDurably(name, []byte(format+"\n"), 0o666)
	}
	if err != nil {
		_ = lock.Close()
		return nil, err
	}
	return lock.Close, nil
}

// Damaged is the refusal for a part of the vault at location that cannot be read.
func Damaged(location, part, cause string) error {
	return refusal.New("the mirror is damaged at "+part+": "+cause,
		"fix it from a workspace, adding the revisions that you need: git scmproj mirror --repair "+refusal.Word(location))
}
