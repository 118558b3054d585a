package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// TempSuffix ends the name under which a file is written first. It is fixed, so that the next write
// clears away what a killed one left.
const TempSuffix = ".scmproj-new"

// Replace writes the file at name so that a reader, or a crash, sees all of the old or all of the new.
// It makes the directory if need be. A symbolic link at name is
// replaced, never followed. The mode is subject to the umask.
func Replace(name string, data []byte, mode fs.FileMode) error {
	return replace(name, data, mode, false)
}

// ReplaceDurably is Replace for a file that must also outlast a power cut.
func ReplaceDurably(name string, data []byte, mode fs.FileMode) error {
	return replace(name, data, mode, true)
}

func replace(name string, data []byte, mode fs.FileMode, durable bool) error {
	temporary := name + TempSuffix
	file, err := create(temporary, mode)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err == nil && durable {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(temporary, name)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return err
	}
	if durable {
		SyncDir(filepath.Dir(name))
	}
	return nil
}

func create(name string, mode fs.FileMode) (*os.File, error) {
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	file, err := os.OpenFile(name, flags, mode)
	switch {
	case errors.Is(err, fs.ErrExist):
		err = os.Remove(name)
	case errors.Is(err, fs.ErrNotExist):
		err = os.MkdirAll(filepath.Dir(name), 0o777)
	default:
		return file, err
	}
	if err != nil {
		return nil, err
	}
	return os.OpenFile(name, flags, mode)
}

// SyncDir makes the renames in a directory durable, where the system can do that.
func SyncDir(dir string) {
	if file, err := os.Open(dir); err == nil {
		_ = file.Sync()
		_ = file.Close()
	}
}
