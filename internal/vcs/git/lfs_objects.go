package git

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

var errWrongObject = errors.New("the content does not match its name")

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

// CopyLFS writes a file's content, and fails at the end if that is not what its pointer names.
func (r *Repository) CopyLFS(ctx context.Context, to io.Writer, file LFSFile) error {
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	name := file.oid.in(r.lfsStore(config))
	object, err := os.Open(name)
	if err != nil {
		return err
	}
	defer object.Close()
	sum := sha256.New()
	size, err := io.Copy(io.MultiWriter(to, sum), io.LimitReader(object, file.size))
	if err == nil && (size != file.size || lfsID(hex.EncodeToString(sum.Sum(nil))) != file.oid) {
		return refusal.New(fmt.Sprintf("the git-lfs content of %s is damaged", file.Path),
			"move it away, and it is downloaded again: mv "+refusal.Word(name)+" "+refusal.Word(name+".damaged"))
	}
	return err
}

// LFSNotHere returns those of the files whose content would have to be downloaded.
func (r *Repository) LFSNotHere(ctx context.Context, wanted []LFSFile) ([]LFSFile, error) {
	config, err := r.config(ctx)
	return lackingIn(r.lfsStore(config), wanted), err
}

// lackingIn returns those of the files whose objects a store does not have.
func lackingIn(store string, wanted []LFSFile) []LFSFile {
	return slices.DeleteFunc(slices.Clone(wanted), func(file LFSFile) bool { return files.Exists(file.oid.in(store)) })
}

func lfsObjectsIn(store string) (objects []lfsPointer, err error) {
	err = filepath.Walk(filepath.Join(store, "objects"), func(_ string, info fs.FileInfo, err error) error {
		if err == nil && info.Size() > 0 && vcs.Revision(info.Name()).IsGit() && len(info.Name()) == lfsIDLength {
			objects = append(objects, lfsPointer{lfsID(info.Name()), info.Size()})
		}
		return err
	})
	if files.IsAbsent(err) {
		err = nil
	}
	return objects, err
}
