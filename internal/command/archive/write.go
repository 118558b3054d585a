package archive

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/packing"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A packer turns sorted entries into those of an archive, with a directory before what is in it.
type packer struct {
	to     packing.Writer
	prefix string
	// last is the name of the entry before.
	last   string
	buffer []byte
}

func (k *packer) addAll(ctx context.Context, entries []*entry) (err error) {
	for len(entries) > 0 && err == nil {
		if entries[0].needsBlob() {
			entries, err = k.addRun(ctx, entries)
		} else {
			entries, err = entries[1:], k.add(ctx, entries[0], 0, nil)
		}
	}
	return err
}

// addRun adds the entries that one git process can serve, and returns the rest.
func (k *packer) addRun(ctx context.Context, entries []*entry) (rest []*entry, err error) {
	from := entries[0].from
	var ids []vcs.Revision
	for _, e := range entries {
		if !e.needsBlob() {
			continue
		}
		if e.from != from {
			break
		}
		ids = append(ids, e.blob)
	}
	err = from.repo.StreamBlobs(ctx, ids, func(_ int, size int64, content io.Reader) error {
		for ; !entries[0].needsBlob(); entries = entries[1:] {
			if err := k.add(ctx, entries[0], 0, nil); err != nil {
				return err
			}
		}
		// Free the entry, as a zip writer keeps a header of its own for each file until the end.
		e := entries[0]
		entries[0] = nil
		entries = entries[1:]
		return k.add(ctx, e, size, content)
	})
	return entries, err
}

func (e *entry) needsBlob() bool {
	return e.blob != "" && (e.converted == nil || e.converted.lfs == nil && e.converted.text == nil)
}

func (k *packer) add(ctx context.Context, e *entry, size int64, content io.Reader) error {
	name := k.prefix + e.path
	if e.kind == vcs.Submodule {
		return k.addDirectories(name + "/")
	}
	if err := k.addDirectories(name); err != nil {
		return err
	}
	c := e.converted
	if c == nil {
		c = &conversion{}
	}
	if c.text != nil {
		size, content = int64(len(c.text)), bytes.NewReader(c.text)
	}
	if e.kind == vcs.Symlink {
		target, err := io.ReadAll(io.LimitReader(content, longestPath))
		if err != nil {
			return err
		}
		if size == 0 || size >= longestPath || bytes.IndexByte(target, 0) >= 0 {
			return refuse(e.path, refusal.New("it is a symbolic link whose target is no path", "use another commit"))
		}
		return k.to.Add(packing.Header{Name: name, Mode: fs.ModeSymlink | 0o777, Target: string(target)}, nil)
	}
	header := packing.Header{Name: name, Mode: 0o644, Size: size + c.addedCRs}
	if e.isExecutable {
		header.Mode = 0o755
	}
	if c.lfs != nil {
		header.Size = c.lfs.Size()
	}
	return k.to.Add(header, func(to io.Writer) error {
		to = interruptible{ctx, to}
		if c.lfs != nil {
			return e.from.repo.CopyLFS(ctx, to, *c.lfs)
		}
		if c.addedCRs > 0 {
			to = &crlfWriter{to: to}
		}
		copied, err := io.CopyBuffer(to, content, k.buffer)
		if err == nil && copied != size {
			return io.ErrUnexpectedEOF
		}
		return err
	})
}

// addDirectories adds those on the way to name that the last entry did not lie in.
func (k *packer) addDirectories(name string) error {
	for i := range len(name) {
		if dir := name[:i+1]; name[i] == '/' && !strings.HasPrefix(k.last, dir) {
			if err := k.to.Add(packing.Header{Name: dir, Mode: fs.ModeDir | 0o755}, nil); err != nil {
				return err
			}
		}
	}
	k.last = name
	return nil
}

// An interruptible lets Ctrl-C stop the copy of a large file.
type interruptible struct {
	ctx context.Context
	to  io.Writer
}

func (w interruptible) Write(data []byte) (int, error) {
	if w.ctx.Err() != nil {
		return 0, context.Cause(w.ctx)
	}
	return w.to.Write(data)
}
