package git

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

const cutPackCause = "the pack is missing or cut short"

var errWrongObject = errors.New("the content does not match its name")

// cutPack returns a pack of the bare repository that does not end with the checksum which its index has for it, or "".
func cutPack(gitDir string) string {
	dir := filepath.Join(gitDir, "objects", "pack")
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		stem, isIndex := strings.CutSuffix(entry.Name(), ".idx")
		id, isPack := strings.CutPrefix(stem, "pack-")
		if !isIndex || !isPack {
			continue
		}
		size, pack := len(id)/2, filepath.Join(dir, stem+".pack")
		if sum := lastBytes(pack, size); sum == nil || !bytes.HasPrefix(lastBytes(filepath.Join(dir, entry.Name()), 2*size), sum) {
			return pack
		}
	}
	return ""
}

func lastBytes(name string, count int) []byte {
	file, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer file.Close()
	end := make([]byte, count)
	if _, err := file.Seek(int64(-count), io.SeekEnd); err != nil {
		return nil
	}
	if _, err := io.ReadFull(file, end); err != nil {
		return nil
	}
	return end
}

// readObject passes on the file at name. The error is errWrongObject unless that is what the pointer names.
func (p lfsPointer) readObject(name string, to io.Writer) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	sum := sha256.New()
	if _, err = io.Copy(io.MultiWriter(sum, to), file); err == nil && hex.EncodeToString(sum.Sum(nil)) != string(p.oid) {
		return errWrongObject
	}
	return err
}

// copyObject puts a checked copy of the file at name into a store. A link would share later damage.
func (p lfsPointer) copyObject(name, store string) error {
	if _, err := os.Stat(name); err != nil {
		return err
	}
	target, scratch := p.oid.in(store), filepath.Join(store, "tmp")
	if err := errors.Join(os.MkdirAll(filepath.Dir(target), 0o777), os.MkdirAll(scratch, 0o777)); err != nil {
		return err
	}
	// CreateTemp would hide the file from a server's user.
	dir, err := os.MkdirTemp(scratch, "copy")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	file, err := os.Create(filepath.Join(dir, "object"))
	if err != nil {
		return err
	}
	if err := errors.Join(p.readObject(name, file), file.Sync(), file.Close()); err != nil {
		return err
	}
	return files.Rename(file.Name(), target)
}
