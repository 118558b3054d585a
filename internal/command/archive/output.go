package archive

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

func checkOutput(ctx context.Context, w *workspace.Workspace, file string) error {
	if file == "" {
		return nil
	}
	if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
		return refusal.New(file+" is there, and is no ordinary file", "name another, or write to standard output with -o -")
	}
	if info, err := os.Stat(filepath.Dir(file)); err != nil || !info.IsDir() {
		return refusal.New("there is no directory "+filepath.Dir(file), "make it: mkdir -p "+refusal.Word(filepath.Dir(file)))
	}
	target := files.RealPath(file)
	isVersioned, _ := w.IsVersioned(ctx, target)
	if isVersioned && files.Exists(target) || slices.ContainsFunc(strings.Split(filepath.ToSlash(target), "/"), func(name string) bool {
		return name == ".git" || name == ".bzr" || name == ".bzrmeta"
	}) {
		return refusal.New(file+" belongs to a repository, and is not overwritten", "name another file")
	}
	return nil
}

// deliver gives the file its name only once it is whole.
func deliver(options Options, write func(io.Writer) error) error {
	if options.File == "" {
		return write(options.Stream)
	}
	door, name := files.Beside(files.RealPath(options.File))
	temp := "." + rand.Text() + files.TempSuffix
	file, err := door.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		if err = write(file); err == nil {
			err = file.Sync()
		}
		if err = cmp.Or(err, file.Close()); err == nil {
			err = door.Rename(temp, door, name)
		}
		_ = door.Remove(temp)
	}
	if failed, is := errors.AsType[*fs.PathError](err); is && filepath.Base(failed.Path) == temp {
		return fmt.Errorf("%s cannot be written: %w", options.File, failed.Err)
	}
	return err
}

// A digest measures what is written to it.
type digest struct {
	sum  hash.Hash
	size int64
}

func newDigest() *digest { return &digest{sum: sha256.New()} }

func (d *digest) Write(data []byte) (int, error) {
	d.size += int64(len(data))
	return d.sum.Write(data)
}

func (d *digest) String() string { return hex.EncodeToString(d.sum.Sum(nil)) }
