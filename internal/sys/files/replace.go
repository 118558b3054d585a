package files

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// TempSuffix ends the name under which a file is written first. It is fixed, so that the next write
// clears away what a killed one left, and so that writers of one file take turns.
const TempSuffix = ".scmproj-new"

// Replace writes the file at name so that a reader, or a crash, sees all of the old or all of the new.
// It makes the directory if need be. A symbolic link at name is replaced, never followed. The mode is
// subject to the umask.
func Replace(name string, data []byte, mode fs.FileMode) error {
	return replace(name, mode, false, func() ([]byte, error) { return data, nil })
}

// ReplaceDurably is Replace for a file that must also outlast a power cut.
func ReplaceDurably(name string, data []byte, mode fs.FileMode) error {
	return replace(name, mode, true, func() ([]byte, error) { return data, nil })
}

// Update is Replace with what edit makes of the file, for one that several writers share: none of them
// loses another's change. edit gets nil for a missing file, and may be called twice. If it changes
// nothing, nothing is written.
func Update(name string, mode fs.FileMode, edit func(old []byte) ([]byte, error)) error {
	var old []byte
	edited := func() (_ []byte, err error) {
		if old, err = Read(name); err != nil && !IsAbsent(err) {
			return nil, err
		}
		return edit(old)
	}
	if data, err := edited(); err != nil || bytes.Equal(data, old) {
		return err
	}
	return replace(name, mode, false, edited)
}

// replace calls content once it is the file's only writer.
func replace(name string, mode fs.FileMode, durable bool, content func() ([]byte, error)) error {
	temporary := name + TempSuffix
	file, release, err := claim(temporary, mode)
	if err != nil {
		return err
	}
	defer release()
	data, err := content()
	if err == nil {
		_, err = file.Write(data)
	}
	if err == nil && durable {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = Rename(temporary, name)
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

// create makes a file that is not there yet, and its directory.
func create(name string, mode fs.FileMode) (*os.File, error) {
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	file, err := os.OpenFile(name, flags, mode)
	if !errors.Is(err, fs.ErrNotExist) {
		return file, err
	}
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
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
